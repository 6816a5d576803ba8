import { createReadStream } from 'node:fs';
import { printNote } from '@/lib/cli/terminal/output';
import { safeText } from '@/lib/cli/terminal/safe-text';
import { limitVariable, readLimits } from '@/lib/engine/protocol/limits';
import { decodeText, detectText } from '@/lib/engine/text/decode';
import { codeOf, messageOf } from '@/lib/engine/text/errors';

export const STDIN = '-';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
};

export const nameOfFile = (file: string) => (file === STDIN ? 'standard input' : file);

export function cannotRead(file: string, cause: unknown): Error {
  const reason = REASONS[codeOf(cause) ?? ''] ?? messageOf(cause).replace(/\.$/, '');
  return new Error(`Cannot read ${nameOfFile(file)}: ${reason}.`, { cause });
}

let stdinIsSpent = false;

function openStdin(): NodeJS.ReadableStream {
  if (stdinIsSpent) throw new Error('only one value can come from it; give the other as a file');
  stdinIsSpent = true;
  return process.stdin;
}

/** Counts as it reads, because a pipe or a device has no size to ask for. */
export async function readBytes(file: string): Promise<Buffer> {
  const limit = readLimits().documentBytes;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of file === STDIN ? openStdin() : createReadStream(file)) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > limit) {
      throw new Error(`it is over the limit of ${limit} bytes (${limitVariable('documentBytes')})`);
    }
  }
  return Buffer.concat(chunks);
}

/** Nothing in a file tells one legacy code page from another. */
function warnOfGuess(file: string, bytes: Uint8Array): void {
  if (detectText(bytes).encoding !== 'windows-1252') return;
  printNote(
    `${safeText(nameOfFile(file))}: warning: This is not UTF-8, so it was read as Windows-1252. ` +
      'If that garbles it, save it as UTF-8.',
  );
}

/** The text of a file, or of standard input for `-`, whatever its encoding. */
export async function readTextFile(file: string, decode = decodeText): Promise<string> {
  try {
    const bytes = await readBytes(file);
    const text = decode(bytes);
    warnOfGuess(file, bytes);
    return text;
  } catch (error) {
    throw cannotRead(file, error);
  }
}
