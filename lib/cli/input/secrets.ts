import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { detectText } from '@/lib/engine/text/decode';
import { nameOfFile, readTextFile, STDIN } from './files';

function askUnseen(what: string): Promise<string> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input: process.stdin, output: nowhere, terminal: true });
  process.stderr.write(`Type the ${what} (it is not shown): `);
  return new Promise<string>((resolve, reject) => {
    reader.once('line', resolve);
    reader.once('close', () => reject(new Error(`No ${what} was given.`)));
  }).finally(() => {
    reader.close();
    process.stderr.write('\n');
  });
}

/** `echo` and editors end one line with a newline that is no part of it. More lines stay whole. */
function withoutLineEnd(text: string): string {
  return /^([^\r\n]*)\r?\n$/.exec(text)?.[1] ?? text;
}

/** Unlike a document, a secret keeps its line endings. */
function decodeSecret(bytes: Uint8Array): string {
  const { text } = detectText(bytes);
  if (text.includes('\0')) throw new Error('it is not text. Encode it first, as with base64');
  return text;
}

/** A secret from a file, a pipe, or a prompt that does not echo. */
export async function readSecret(
  file: string,
  what: string,
  { keepNewline }: { keepNewline?: boolean } = {},
): Promise<string> {
  const isTyped = file === STDIN && process.stdin.isTTY;
  const text = await (isTyped ? askUnseen(what) : readTextFile(file, decodeSecret));
  const secret = keepNewline ? text : withoutLineEnd(text);
  if (secret === '') throw new Error(`The ${what} from ${nameOfFile(file)} is empty.`);
  return secret;
}
