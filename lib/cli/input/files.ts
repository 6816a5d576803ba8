import { createReadStream } from 'node:fs';
import { limitVariable, readLimits } from '@/lib/engine/protocol/limits';
import { decodeText } from '@/lib/engine/text/decode';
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

/** The text of a file, or of standard input for `-`, whatever its encoding. */
export async function readTextFile(file: string, decode = decodeText): Promise<string> {
  try {
    return decode(await readBytes(file));
  } catch (error) {
    throw cannotRead(file, error);
  }
}
