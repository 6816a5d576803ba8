import type { EventKind, HistoryEvent, HostSummary, Status } from '@/lib/api/types';

export type SpanState = Status | 'waived' | 'undone';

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

type UnseenHost = Pick<HostSummary, 'name' | 'status' | 'checkedAt'>;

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

/** Nothing is known past a host's last check, so its lane ends in the reason for that. */
function endAtLastCheck({ spans }: Lane, { status, checkedAt }: UnseenHost): void {
  const last = spans.at(-1);
  if (!last) return;
  const from = Math.min(Math.max(last.from, checkedAt ? Date.parse(checkedAt) : 0), last.to);
  spans.push({ state: status, from, to: last.to });
  last.to = from;
}

/** One property's events, newest first, as the states that it went through on each host. */
export function lanesOf(events: LaneEvent[], now: number, unseen: UnseenHost[] = []): Lane[] {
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
  for (const host of unseen) {
    const lane = lanes.get(host.name);
    if (lane) endAtLastCheck(lane, host);
  }
  for (const lane of lanes.values()) {
    const drifted = lane.spans.filter(({ state }) => state === 'drifted');
    lane.driftedMs = drifted.reduce((total, { from, to }) => total + to - from, 0);
  }
  return [...lanes.values()].sort(
    (left, right) => right.drifts - left.drifts || left.host.localeCompare(right.host),
  );
}
