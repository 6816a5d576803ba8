import { sameJson } from '@/lib/engine/json/values';
import type { Change, InstanceResult } from '@/lib/engine/protocol/messages';
import type { Provider, ReadContext, Snapshot } from '@/lib/engine/resources/builtin';
import type { JsonObject } from '@/lib/engine/json/values';
import { differingKeys, pick } from './recorder';
import { judgePaths, type Overlay, type PathVerdict, restorePaths } from './restore-paths';
import type { StoredStep } from './store';

const MOST_NAMED = 5;

export interface Verdict {
  paths: PathVerdict;
  /** The snapshot's keys to put back, with their earlier values. */
  restore: Snapshot;
  current: Snapshot;
  /** The paths and keys that have changed again. */
  changedSince: string[];
}

function listed(names: string[]): string {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  return names.slice(0, MOST_NAMED).join(', ') + more;
}

function snapshotOf({ state }: StoredStep, { undo }: Provider<JsonObject>, context: ReadContext) {
  return state && typeof undo === 'object' ? undo.snapshot(state.identity, context) : {};
}

/** Compares the host with what the step found and left. It changes nothing. */
export async function judgeStep(
  step: StoredStep,
  provider: Provider<JsonObject>,
  overlay: Overlay,
  context: ReadContext,
): Promise<Verdict> {
  const { before = {}, after, settled } = step.state ?? {};
  const current: Snapshot = await snapshotOf(step, provider, context);
  const keys = differingKeys(before, after ? pick(current, Object.keys(after)) : current);
  const isAsLeft = (key: string) =>
    [after, settled].some((left) => left && sameJson(left[key] ?? null, current[key] ?? null));
  const paths = await judgePaths(step.paths, overlay, context);
  const changedSince = [...paths.changedSince, ...keys.filter((key) => !isAsLeft(key))];
  return { paths, restore: pick(before, keys), current, changedSince };
}

export function hasWork({ paths, restore }: Verdict): boolean {
  return paths.due.length > 0 || Object.keys(restore).length > 0;
}

/** Why the step is left alone, if it is. */
export function obstacleTo(
  step: StoredStep,
  verdict: Verdict,
  overwrite: boolean,
): Pick<InstanceResult, 'undo' | 'error'> | undefined {
  const { changedSince, paths } = verdict;
  if (changedSince.length > 0 && !overwrite) {
    const error = step.changes
      ? `Changed again since that run: ${listed(changedSince)}.`
      : `That run was cut short, so it is not known whether these changed again: ${listed(changedSince)}.`;
    return { undo: 'changed-since', error };
  }
  if (hasWork(verdict)) return undefined;
  if (paths.lost.length > 0) return { undo: 'irreversible', error: lostRemark(paths) };
  if (paths.inUse.length > 0) return { undo: 'irreversible', error: inUseRemark(paths) };
  return undefined;
}

const lostRemark = ({ lost }: PathVerdict) => `The old content was not kept for ${listed(lost)}.`;
const inUseRemark = ({ inUse }: PathVerdict) =>
  `Left in place, as other files are in it: ${listed(inUse)}.`;

export function remarksOn({ caveat }: StoredStep, { paths, changedSince }: Verdict): string[] {
  return [
    caveat,
    paths.lost.length > 0 && lostRemark(paths),
    paths.inUse.length > 0 && inUseRemark(paths),
    changedSince.length > 0 && `Later changes are overwritten: ${listed(changedSince)}.`,
  ].filter((remark) => typeof remark === 'string');
}

/** The run's own changes, backwards. Whole files and snapshots could hold secrets. */
export function reversedChanges({ changes }: StoredStep): Change[] {
  if (!changes?.length)
    return [{ property: '_state', before: 'partly changed', after: 'as before' }];
  return changes.map(({ property, before, after }) => ({ property, before: after, after: before }));
}

export async function restoreStep(
  step: StoredStep,
  provider: Provider<JsonObject>,
  { paths, restore, current }: Verdict,
  context: ReadContext,
): Promise<void> {
  await restorePaths(step, paths, context);
  if (!step.state || typeof provider.undo !== 'object' || Object.keys(restore).length === 0) return;
  await provider.undo.restore({ identity: step.state.identity, restore, current }, context);
}

export function expectRestored(verdict: Verdict): void {
  if (!hasWork(verdict)) return;
  const wrong = [
    ...verdict.paths.due.map(({ kept }) => kept.path),
    ...Object.keys(verdict.restore),
  ];
  throw new Error(`It still differs after the undo, in ${listed(wrong)}.`);
}
