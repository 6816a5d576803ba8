import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { fstatSync, readFileSync, readSync, writeSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import type { ContentSummary } from '@/lib/engine/json/content-summary';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import type { Entry } from './entry';

const CHUNK_BYTES = 1024 * 1024;
const SMALLEST_CHUNK_BYTES = 2048;

/** Bytes in memory, or a stream of them. */
export type Content = Uint8Array | AsyncIterable<Uint8Array>;

/** Content as it is compared and shown: its text, or else its size and hash. */
export type ContentValue = string | ContentSummary;

type Context = Pick<ReadContext, 'signal' | 'limits'>;

export function sha256(bytes: Uint8Array | string): string {
  return createHash('sha256').update(bytes).digest('hex');
}

/** Reads the file, or a range of it, and lets the deadline fire between chunks. */
export async function* chunksOf(
  descriptor: number,
  signal: AbortSignal,
  { offset = 0, size = Infinity } = {},
): AsyncIterable<Buffer> {
  // Only a guide: a file may grow, and those in /proc give no size.
  const likelyEnd = fstatSync(descriptor).size;
  for (let position = offset; position < offset + size;) {
    signal.throwIfAborted();
    const likely = Math.max(likelyEnd - position, SMALLEST_CHUNK_BYTES);
    const chunk = Buffer.allocUnsafe(Math.min(likely, CHUNK_BYTES, offset + size - position));
    const length = readSync(descriptor, chunk, 0, chunk.length, position);
    if (length === 0) return;
    position += length;
    yield chunk.subarray(0, length);
    if (length === CHUNK_BYTES || position > likelyEnd) await setImmediate();
  }
}

/** Writes from the start, and gives the number of bytes. */
export async function writeContent(descriptor: number, content: Content): Promise<number> {
  let position = 0;
  for await (const chunk of content instanceof Uint8Array ? [content] : content) {
    for (let done = 0; done < chunk.length;) {
      done += writeSync(descriptor, chunk, done, chunk.length - done, position + done);
    }
    position += chunk.length;
  }
  return position;
}

export async function digestOf(
  content: AsyncIterable<Uint8Array>,
  algorithm = 'sha256',
): Promise<{ size: number; digest: string }> {
  const hash = createHash(algorithm);
  let size = 0;
  for await (const chunk of content) {
    hash.update(chunk);
    size += chunk.length;
  }
  return { size, digest: hash.digest('hex') };
}

/** Two values are equal exactly when the bytes are. */
function describeBytes(bytes: Buffer, { limits }: Context): ContentValue {
  const isLarge = bytes.length > limits.diffTextBytes;
  if (!isLarge && isUtf8(bytes) && !bytes.includes(0)) return bytes.toString();
  return { _summary: isLarge ? 'large' : 'binary', size: bytes.length, sha256: sha256(bytes) };
}

/** Holds no more in memory than a diff would keep. */
export async function describeContent(content: Content, context: Context): Promise<ContentValue> {
  if (content instanceof Uint8Array) return describeBytes(Buffer.from(content), context);
  const hash = createHash('sha256');
  const kept: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of content) {
    hash.update(chunk);
    size += chunk.length;
    if (size <= context.limits.diffTextBytes) kept.push(chunk);
  }
  if (size <= context.limits.diffTextBytes) return describeBytes(Buffer.concat(kept), context);
  return { _summary: 'large', size, sha256: hash.digest('hex') };
}

export async function digestOfFile(file: Entry, { signal }: Context, algorithm?: string) {
  return file.opened((descriptor) => digestOf(chunksOf(descriptor, signal), algorithm));
}

export function describeFile(file: Entry, context: Context): Promise<ContentValue> {
  return file.opened(async (descriptor): Promise<ContentValue> => {
    if ((file.stats?.size ?? 0) <= context.limits.diffTextBytes) {
      return describeBytes(readFileSync(descriptor), context);
    }
    return describeContent(chunksOf(descriptor, context.signal), context);
  });
}
