import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { codeOf, messageOf } from '@/lib/engine/text/errors';
import { entry, type Entry, FORMAT, manifest, type Manifest } from './format';

export function damaged(file: string, cause: string): Error {
  return new Error(`${file} is not a whole Mooring backup: ${cause}.`);
}

/** Splits on \n alone. Node's readline also splits on characters that JSON leaves unescaped. */
async function* linesOf(file: string): AsyncGenerator<unknown> {
  // A failure reaches the loop below through the stream.
  const text = pipeline(createReadStream(file), createGunzip(), () => {}).setEncoding('utf8');
  let unfinished = '';
  try {
    for await (const chunk of text as AsyncIterable<string>) {
      const lines = chunk.split('\n');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() ?? '';
      for (const line of lines) yield JSON.parse(line);
    }
  } catch (error) {
    // A parser's message would quote the content, which may be secret.
    if (error instanceof SyntaxError) throw damaged(file, 'a line is not JSON');
    if (codeOf(error)?.startsWith('Z_')) throw damaged(file, messageOf(error));
    throw new Error(`Cannot read ${file}: ${messageOf(error)}.`);
  }
}

export async function readManifest(file: string): Promise<Manifest> {
  for await (const first of linesOf(file)) {
    const version = manifest.pick({ format: true, version: true }).safeParse(first).data?.version;
    if (version !== undefined && version > FORMAT.version) throw fromNewerRelease(file);
    const { data } = manifest.safeParse(first);
    if (data) return data;
    break;
  }
  throw damaged(file, 'it does not start with a manifest');
}

export function fromNewerRelease(file: string): Error {
  return new Error(`${file} was made by a newer release of Mooring. Restore it with that release.`);
}

/** Everything after the manifest. */
export async function* readEntries(file: string): AsyncGenerator<Entry> {
  let number = 0;
  for await (const value of linesOf(file)) {
    if (++number === 1) continue;
    const { data } = entry.safeParse(value);
    if (!data) throw damaged(file, `line ${number} is not understood`);
    yield data;
  }
}
