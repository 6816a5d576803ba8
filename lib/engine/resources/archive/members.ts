import { readSync } from 'node:fs';
import { chunksOf } from '@/lib/engine/system/files/content';
import { decompress } from './decompress';
import type { Member } from './member';

/** The members of the open archive, numbered from zero. */
export async function* membersOf(
  descriptor: number,
  signal: AbortSignal,
): AsyncIterable<[number, Member]> {
  const head = Buffer.alloc(6);
  readSync(descriptor, head, 0, head.length, 0);
  const isZip = ['504b0304', '504b0506'].includes(head.toString('hex', 0, 4));
  const members = isZip
    ? (await import('./zip')).zipMembers(descriptor)
    : (await import('./tar')).tarMembers(decompress(head, chunksOf(descriptor, signal), signal));
  let index = 0;
  for await (const member of members) {
    signal.throwIfAborted();
    yield [index++, member];
  }
}
