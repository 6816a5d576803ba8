import { expect, it } from 'vitest';
import { formatShare } from '@/components/ui/format';
import { STATUSES, type StatusCounts } from '@/lib/api/types';
import { sliceTrend } from './trend-shape';

const NONE = Object.fromEntries(STATUSES.map((status) => [status, 0])) as StatusCounts;
const point = (second: number, compliant: number, drifted: number) => ({
  at: new Date(second * 1000).toISOString(),
  hosts: { ...NONE, compliant, drifted },
});

it('keeps a short incident, starts with the first host, and ends with the present', () => {
  const trend = [
    point(0, 0, 0),
    point(100, 4, 0),
    point(125, 1, 3),
    point(126, 4, 0),
    point(140, 3, 1),
  ];
  expect(sliceTrend(trend, 5).map(({ hosts }) => hosts.drifted)).toEqual([0, 0, 3, 0, 1]);
});

it('has nothing to show for an empty fleet', () => {
  expect(sliceTrend([point(0, 0, 0)], 5)).toEqual([]);
});

it('never rounds a fleet with one drifted host up to 100%', () => {
  expect([formatShare(9999, 10_000), formatShare(1, 10_000), formatShare(3, 3)]).toEqual([
    '99%',
    '1%',
    '100%',
  ]);
});
