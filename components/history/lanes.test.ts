import { expect, it } from 'vitest';
import type { EventKind } from '@/lib/api/types';
import { lanesOf } from './lanes';

const history = (...events: [number, EventKind, string?][]) =>
  events
    .map(([at, kind, host = 'a']) => ({ at: new Date(at).toISOString(), kind, host }))
    .reverse();

it('counts the time adrift, up to now, and puts the host that drifts most first', () => {
  const events = history(
    [0, 'changed'],
    [10, 'drifted', 'b'],
    [30, 'corrected', 'b'],
    [90, 'drifted', 'b'],
  );
  expect(lanesOf(events, 100)).toMatchObject([
    { host: 'b', drifts: 2, driftedMs: 30 },
    { host: 'a', drifts: 0, driftedMs: 0, spans: [{ state: 'compliant', from: 0, to: 100 }] },
  ]);
});

it('counts waived time apart, until the waiver ends', () => {
  const events = history([0, 'drifted'], [10, 'waived'], [20, 'drifted'], [50, 'waiver-ended']);
  expect(lanesOf(events, 100)[0]!.spans).toEqual([
    { state: 'drifted', from: 0, to: 10 },
    { state: 'waived', from: 10, to: 50 },
    { state: 'drifted', from: 50, to: 100 },
  ]);
});

it('shows no drift when a waiver ends on a value that is right again', () => {
  const events = history([0, 'waived'], [10, 'resolved'], [50, 'waiver-ended']);
  expect(lanesOf(events, 100)[0]!.spans.at(-1)).toEqual({ state: 'compliant', from: 10, to: 100 });
});

it('does not show a host as compliant past its last check', () => {
  const unseen = [{ name: 'a', status: 'unreachable', checkedAt: new Date(40).toISOString() }];
  expect(lanesOf(history([0, 'changed']), 100, unseen)[0]!.spans).toEqual([
    { state: 'compliant', from: 0, to: 40 },
    { state: 'unreachable', from: 40, to: 100 },
  ]);
});
