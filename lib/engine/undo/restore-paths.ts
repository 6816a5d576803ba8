import { closeSync, lchownSync, openSync } from 'node:fs';
import { join } from 'node:path';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { verified } from '@/lib/engine/system/files/checksum';
import { chunksOf } from '@/lib/engine/system/files/content';
import type { Entry } from '@/lib/engine/system/files/entry';
import { withExisting, withPlace } from '@/lib/engine/system/files/locate';
import { SET_ID_BITS } from '@/lib/engine/system/files/mode';
import { makeFolder, makeLink, remove, setAccess } from '@/lib/engine/system/files/operations';
import { writeFile } from '@/lib/engine/system/files/write-file';
import { type PathState, stateOf } from './path-state';
import type { KeptPath, StoredStep } from './store';

const ASPECTS = ['kind', 'content', 'mode', 'uid', 'gid'] as const;
const LITERAL = { literal: true };

/** What earlier steps of a preview would have left at each path. */
export type Overlay = Map<string, PathState>;

export interface PathVerdict {
  /** What to put back, in order, and the state that each path is to have. */
  due: { kept: KeptPath; wanted: PathState }[];
  changedSince: string[];
  /** Files whose old content was not kept. */
  lost: string[];
  /** Folders that the run made, and that others have put something in. */
  inUse: string[];
}

/** Only what the run changed is put back, and only that can have changed again. */
function changedAspects({ before, after }: KeptPath) {
  if (before.kind === after?.kind) return ASPECTS.filter((it) => before[it] !== after?.[it]);
  return after?.kind === 'folder' ? (['kind'] as const) : ASPECTS;
}

function holdsOthers(folder: Entry | undefined, overlay: Overlay): boolean | Promise<boolean> {
  if (folder?.kind !== 'folder') return false;
  const willGo = (name: string) => {
    const state = overlay.get(join(folder.path, name));
    return state !== undefined && state.kind === undefined;
  };
  return folder.inside((inner) => !inner.names().every(willGo));
}

/** Adds to `overlay` what putting the paths back would leave. */
export async function judgePaths(
  paths: KeptPath[],
  overlay: Overlay,
  context: ReadContext,
): Promise<PathVerdict> {
  const verdict: PathVerdict = { due: [], changedSince: [], lost: [], inUse: [] };
  for (const kept of paths.toReversed()) {
    const { path, before, after } = kept;
    await withExisting(path, context, LITERAL, async (entry): Promise<unknown> => {
      const withContent = (before.content ?? after?.content) !== undefined;
      const current = await stateOf(entry, withContent, context);
      const planned = overlay.get(path);
      const now = planned?.kind
        ? { ...planned, content: planned.content ?? current.content }
        : (planned ?? current);
      const aspects = changedAspects(kept).filter((it) => now[it] !== before[it]);
      if (aspects.length === 0) return;
      const isReplaced = now.kind !== before.kind;
      const restored = Object.fromEntries(aspects.map((it) => [it, before[it]]));
      const wanted: PathState = isReplaced ? before : { ...now, ...restored };

      const needsContent = before.kind === 'file' && (isReplaced || aspects.includes('content'));
      if ((needsContent && !kept.data) || before.kind === 'special file')
        return verdict.lost.push(path);
      if (isReplaced && (await holdsOthers(entry, overlay))) return verdict.inUse.push(path);
      const differs = now.kind !== after?.kind || aspects.some((it) => now[it] !== after?.[it]);
      if (!after || differs) verdict.changedSince.push(path);
      verdict.due.push({ kept, wanted });
      overlay.set(path, wanted);
    });
  }
  return verdict;
}

async function restoreFile(
  place: Entry,
  step: StoredStep,
  { data }: KeptPath,
  wanted: PathState,
  context: ReadContext,
) {
  const { content, mode, uid, gid } = wanted;
  const descriptor = openSync(`${step.base}.data`, 'r');
  try {
    const chunks = chunksOf(descriptor, context.signal, data);
    const checked = verified(chunks, content, `The kept copy of ${place.path}`);
    await writeFile(place, checked, { mode, uid, gid }, context);
  } finally {
    closeSync(descriptor);
  }
}

async function restoreAt(
  found: Entry,
  step: StoredStep,
  kept: KeptPath,
  wanted: PathState,
  context: ReadContext,
) {
  const { kind, content = '', mode = 0, uid, gid } = wanted;
  const isInTheWay = found.kind !== kind && (found.kind === 'folder' || kind === 'folder');
  if (found.stats && isInTheWay) await remove(found, context);
  const place = found.again();
  if (kind === 'link') {
    await makeLink(place, content, context);
    if (process.geteuid?.() === 0) lchownSync(place.address, uid ?? -1, gid ?? -1);
  } else if (kind === 'folder' && !place.stats) {
    await makeFolder(place, { mode, uid, gid }, context);
  } else if (
    kind === 'file' &&
    kept.data &&
    (await stateOf(place, true, context)).content !== content
  ) {
    await restoreFile(place, step, kept, wanted, context);
  } else {
    // Content that we cannot vouch for must not become set-uid for another owner.
    const isForeign = kind === 'file' && !kept.data && place.stats?.uid !== uid && uid === 0;
    await setAccess(place, { mode: isForeign ? mode & ~SET_ID_BITS : mode, uid, gid }, context);
  }
}

export async function restorePaths(step: StoredStep, { due }: PathVerdict, context: ReadContext) {
  for (const { kept, wanted } of due) {
    if (wanted.kind) {
      await withPlace(kept.path, context, LITERAL, (place) =>
        restoreAt(place, step, kept, wanted, context),
      );
    } else {
      await withExisting(kept.path, context, LITERAL, (entry) => entry && remove(entry, context));
    }
  }
}
