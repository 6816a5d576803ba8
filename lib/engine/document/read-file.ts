import { closeSync, openSync, readSync } from 'node:fs';
import type { Limits } from '@/lib/engine/protocol/limits';
import { decodeText } from '@/lib/engine/text/decode';
import { codeOf, messageOf } from '@/lib/engine/text/errors';
import { untilReady } from '@/lib/engine/host/stdio';
import { tooLarge } from './source';

const CHUNK_BYTES = 256 * 1024;

const CAUSES: Record<string, string> = {
  ENOENT: 'There is no such file.',
  EACCES: 'Permission is denied.',
  EISDIR: 'It is a folder.',
};

/** Stops at the limit, so a pipe or a device that never ends is refused too. */
function readUpToLimit(descriptor: number, limits: Limits): Buffer {
  const chunks: Buffer[] = [];
  for (let total = 0; total <= limits.documentBytes;) {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    const length = untilReady(() => readSync(descriptor, chunk));
    if (length === 0) return Buffer.concat(chunks);
    chunks.push(chunk.subarray(0, length));
    total += length;
  }
  throw new Error(tooLarge(limits));
}

/** The text of a file that a person saved, by its path or from an open descriptor. */
export function readDocumentFile(file: string | number, limits: Limits): string {
  let opened: number | undefined;
  try {
    const descriptor = typeof file === 'number' ? file : (opened = openSync(file, 'r'));
    return decodeText(readUpToLimit(descriptor, limits));
  } catch (error) {
    const name = typeof file === 'number' ? 'standard input' : file;
    throw new Error(`Cannot read ${name}. ${CAUSES[codeOf(error) ?? ''] ?? messageOf(error)}`);
  } finally {
    if (opened !== undefined) closeSync(opened);
  }
}
