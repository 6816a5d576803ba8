import type { EventKind, HistoryEvent } from '@/lib/api/types';

export type SpanState = 'compliant' | 'drifted' | 'waived' | 'undone';

export interface Span {
  state: SpanState;
  from: number;
  to: number;
}

export interface Lane {
  host: string;
  spans: Span[];
  drifts: number;
  driftedMs: number;
}

type LaneEvent = Pick<HistoryEvent, 'at' | 'kind' | 'host'>;

const STATE_AFTER: Partial<Record<EventKind, SpanState>> = {
  drifted: 'drifted',
  corrected: 'compliant',
  changed: 'compliant',
  resolved: 'compliant',
  accepted: 'compliant',
  undone: 'undone',
  waived: 'waived',
};

function stateAfter(kind: EventKind, before?: SpanState): SpanState | undefined {
  if (before === 'waived' && kind === 'waiver-ended') return 'drifted';
  // A value that moves again under its waiver is still waived.
  if (before === 'waived' && kind === 'drifted') return before;
  return STATE_AFTER[kind];
}

/** One property's events, newest first, as the states that it went through on each host. */
export function lanesOf(events: LaneEvent[], now: number): Lane[] {
  const lanes = new Map<string, Lane>();
  for (const { at, kind, host } of events.toReversed()) {
    const lane = lanes.get(host) ?? { host, spans: [], drifts: 0, driftedMs: 0 };
    const last = lane.spans.at(-1);
    const state = stateAfter(kind, last?.state);
    if (kind === 'drifted') lane.drifts++;
    if (!state || state === last?.state) continue;
    const from = Date.parse(at);
    if (last) last.to = from;
    lane.spans.push({ state, from, to: Math.max(now, from) });
    lanes.set(host, lane);
  }
  for (const lane of lanes.values()) {
    const drifted = lane.spans.filter(({ state }) => state === 'drifted');
    lane.driftedMs = drifted.reduce((total, { from, to }) => total + to - from, 0);
  }
  return [...lanes.values()].sort(
    (left, right) => right.drifts - left.drifts || left.host.localeCompare(right.host),
  );
}
