import { sum } from '@/components/ui/format';
import type { Status, StatusCounts, Trend } from '@/lib/api/types';

/** From the bottom up, so that the share of compliant hosts is read off the scale. */
export const STACK: Status[] = [
  'compliant',
  'pending',
  'drifted',
  'failed',
  'unreachable',
  'stale',
  'unchecked',
];

export interface Slice {
  /** When `hosts` held. */
  at: number;
  hosts: StatusCounts;
}

export const totalOf = (hosts: StatusCounts) => sum(Object.values(hosts));

const compliantShare = ({ hosts }: Slice) => hosts.compliant / (totalOf(hosts) || 1);

/**
 * Cuts the time since there were hosts into equal slices. Each shows its worst moment, so that a
 * short incident is not lost between two of them. The last is always the present.
 */
export function sliceTrend(trend: Trend, count: number): Slice[] {
  const firstWithHosts = trend.findIndex(({ hosts }) => totalOf(hosts) > 0);
  const points = trend
    .slice(firstWithHosts)
    .map(({ at, hosts }) => ({ at: Date.parse(at), hosts }));
  const [first, present] = [points[0], points.at(-1)];
  if (firstWithHosts < 0 || !first || !present) return [];

  const length = (present.at - first.at) / (count - 1);
  const past = Array.from({ length: count - 1 }, (_, index): Slice => {
    const start = first.at + index * length;
    const holding = points.findLast(({ at }) => at <= start) ?? first;
    return points
      .filter(({ at }) => at > start && at < start + length)
      .reduce((worst, point) => (compliantShare(point) < compliantShare(worst) ? point : worst), {
        at: start,
        hosts: holding.hosts,
      });
  });
  return [...past, present];
}
