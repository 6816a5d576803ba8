import { REDACTED } from '@/lib/engine/json/content-summary';
import { sameJson, type JsonObject } from '@/lib/engine/json/values';
import type { DriftKind } from '@/lib/fleet/shapes/drift';
import type { EventKind } from '@/lib/fleet/shapes/history';
import type { ResourceStatus } from '@/lib/fleet/shapes/results';
import type { Reading, ResourceState, StoredDifference } from './readings';

export interface Past {
  state: ResourceState | undefined;
  /** The values behind `state.declared`. */
  declared: JsonObject | undefined;
  /** Whether the revision and the host's values are what they were at the last check. */
  sameInputs: boolean;
}

export interface ResourceEvent {
  kind: EventKind;
  property?: string;
  before?: string;
  after?: string;
  note?: string;
}

export interface Transition {
  state: ResourceState;
  events: ResourceEvent[];
}

const EXIST = '_exist';
export const REFRESH = '_refresh';

const wasRead = ({ status }: { status: string }) => status !== 'failed' && status !== 'skipped';

const differenceIn = (state: ResourceState | undefined, property: string) =>
  state?.differences.find((difference) => difference.property === property);

function sameDeclaration(past: Past, reading: Reading, property: string): boolean {
  if (!past.state || !past.declared) return false;
  if (past.sameInputs && wasRead(past.state)) return true;
  // A part that is named only while it differs, such as one file of a folder, goes by the whole.
  const key = Object.hasOwn(past.declared, property) ? property : property.replace(/\..*/s, '');
  const [before, now] = [past.declared[key], reading.declaredValues[key]];
  if (before === undefined || now === undefined) return past.state.declared === reading.declared;
  // A hidden value may have changed with the inputs, and nothing here would show it.
  return now !== REDACTED && sameJson(before, now);
}

/** The host has moved only if it once had the value that is declared now. */
function kindOf(past: Past, reading: Reading, property: string): DriftKind {
  // A notification is something owed, never something that the host did.
  if (property === REFRESH) return 'pending';
  if (!sameDeclaration(past, reading, property)) return 'pending';
  const known = differenceIn(past.state, property) ?? differenceIn(past.state, EXIST);
  return known?.kind ?? 'drifted';
}

function driftEvents(past: Past, differences: StoredDifference[]): ResourceEvent[] {
  return differences.flatMap(({ property, expected, actual, kind }): ResourceEvent[] => {
    const known = differenceIn(past.state, property);
    if (kind !== 'drifted' || known?.actual === actual) return [];
    return [{ kind: 'drifted', property, before: known?.actual ?? expected, after: actual }];
  });
}

function changeEvents(past: Past, reading: Reading): ResourceEvent[] {
  const replacesWhole = reading.changes.some(({ property }) => property === EXIST);
  return reading.changes.flatMap(({ property, before, after }): ResourceEvent[] => {
    const cause = replacesWhole ? EXIST : property;
    const kind = kindOf(past, reading, cause);
    const change: ResourceEvent = {
      kind: kind === 'drifted' ? 'corrected' : 'changed',
      ...{ property, before, after },
    };
    if (property !== cause) return [change];
    // An apply can be the first to see a drift, which belongs in the history all the same.
    return [...driftEvents(past, [{ property, expected: after, actual: before, kind }]), change];
  });
}

function resolvedEvents(past: Past, reading: Reading): ResourceEvent[] {
  const present = [...reading.differences, ...reading.changes].map(({ property }) => property);
  // A value on something that has since been deleted is gone, not resolved.
  if (!wasRead(reading) || present.includes(EXIST)) return [];
  return (past.state?.differences ?? []).flatMap((known): ResourceEvent[] => {
    const { property, actual, expected } = known;
    if (present.includes(property) || property === REFRESH) return [];
    if (sameDeclaration(past, reading, property)) {
      return [{ kind: 'resolved', property, before: actual, after: expected }];
    }
    const note = 'The configuration no longer asks for the old value.';
    return known.kind === 'drifted' ? [{ kind: 'resolved', property, before: actual, note }] : [];
  });
}

function failureEvents(past: Past, reading: Reading): ResourceEvent[] {
  const isNews = past.state?.status !== 'failed' || past.state.error !== reading.error;
  return reading.status === 'failed' && isNews ? [{ kind: 'failed', note: reading.error }] : [];
}

function statusOf(reading: Reading, differences: StoredDifference[]): ResourceStatus {
  if (reading.status === 'failed' || reading.status === 'skipped') return reading.status;
  if (differences.length === 0) return 'compliant';
  return differences.some(({ kind }) => kind === 'drifted') ? 'drifted' : 'pending';
}

/** What one reading of a resource means, given what was known before. Pure. */
export function transition(past: Past, reading: Reading, applied: boolean): Transition {
  const changes = applied ? reading.changes : [];
  const seen = { ...reading, changes };
  const learnedNothing = !wasRead(seen) && seen.differences.length === 0 && changes.length === 0;
  const differences = learnedNothing
    ? (past.state?.differences ?? [])
    : seen.differences.map((each) => ({ ...each, kind: kindOf(past, seen, each.property) }));

  return {
    state: {
      type: seen.type,
      name: seen.name,
      parents: seen.parents,
      status: statusOf(seen, differences),
      error: seen.error,
      identity: seen.identity ?? past.state?.identity,
      declared: learnedNothing ? (past.state?.declared ?? null) : seen.declared,
      differences,
    },
    events: [
      ...resolvedEvents(past, seen),
      ...changeEvents(past, seen),
      ...driftEvents(past, differences),
      ...failureEvents(past, seen),
    ],
  };
}
