import { accessOf } from '@/lib/engine/system/files/access';
import { digestOfFile } from '@/lib/engine/system/files/content';
import type { Entry, EntryKind } from '@/lib/engine/system/files/entry';
import { readLink } from '@/lib/engine/system/files/links';
import type { ReadContext } from '@/lib/engine/resources/builtin';

/** What is at a path. Empty when nothing is. */
export type PathState = {
  kind?: EntryKind;
  /** A file's hash or a link's target. Left out where only access was changed. */
  content?: string;
  mode?: number;
  uid?: number;
  gid?: number;
};

export async function stateOf(
  entry: Entry | undefined,
  withContent: boolean,
  context: Pick<ReadContext, 'signal' | 'limits' | 'root'>,
): Promise<PathState> {
  if (!entry?.stats) return {};
  const { kind } = entry;
  const access = accessOf(entry.stats);
  if (kind === 'link')
    return { kind, content: readLink(entry, context), uid: access.uid, gid: access.gid };
  if (kind !== 'file' || !withContent) return { kind, ...access };
  return { kind, content: (await digestOfFile(entry, context)).digest, ...access };
}
