import { nameSelector, type DriftGroup, type DriftPick, type DriftRow } from '@/lib/api/types';
import { subjectOf, whereOf } from './drift-words';

/** What a list of drift is limited to. Actions on its rows keep to the same hosts. */
export interface Within {
  target?: string;
  host?: string;
  waived?: boolean;
}

/** Some drift that a person can answer. */
export interface Picked {
  /** Completes "Fix …" and "Waive …". */
  subject: string;
  pick: DriftPick;
  isWaived: boolean;
  isPaused: boolean;
  /** Set when it is all one difference, which can then be accepted. */
  same?: Within & { group: string };
}

export function pickGroups(ids: string[], { target, host }: Within): DriftPick {
  // A listed row matches both filters, so the host alone is enough when there is one.
  return { groups: ids, target: host ? nameSelector(host) : target };
}

export const pickedGroup = (group: DriftGroup, within: Within): Picked => ({
  subject: `${subjectOf(group)} on ${whereOf(group)}`,
  pick: pickGroups([group.id], within),
  isWaived: Boolean(within.waived),
  isPaused: group.pausedCount > 0,
  same: { ...within, group: group.id },
});

export const pickedRow = (row: DriftRow): Picked => ({
  subject: `${subjectOf(row)} on ${row.host}`,
  pick: { drift: [row.id] },
  isWaived: row.waiver !== null,
  isPaused: row.paused !== null,
  same: { host: row.host, group: row.group, waived: row.waiver !== null },
});
