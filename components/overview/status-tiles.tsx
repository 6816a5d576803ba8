import clsx from 'clsx';
import { paths } from '@/components/shell/paths';
import { Card } from '@/components/ui/card';
import { formatNumber } from '@/components/ui/format';
import { Link } from '@/components/ui/link';
import { STATUS_LOOKS } from '@/components/ui/status';
import { StatusBar } from '@/components/ui/status-counts';
import type { Status, StatusCounts } from '@/lib/api/types';

const TILES: [Status, meaning: string][] = [
  ['compliant', 'As declared'],
  ['drifted', 'The host moved'],
  ['pending', 'Not applied yet'],
  ['failed', 'Hit an error'],
  ['unreachable', 'No connection'],
  ['stale', 'No recent check'],
  ['unchecked', 'Not known yet'],
];

/** Every status keeps its place, and a zero stays grey, so that trouble stands out at a glance. */
export function StatusTiles({ hosts }: { hosts: StatusCounts }) {
  return (
    <Card>
      <ul aria-label="Hosts by status" className="-mr-px -mb-px grid grid-cols-3 md:grid-cols-7">
        {TILES.map(([status, meaning]) => {
          const { label, icon: Icon, tone } = STATUS_LOOKS[status];
          const count = hosts[status];
          return (
            <li key={status} className="border-r border-b max-md:first:col-span-3">
              <Link
                href={paths.hosts({ status })}
                data-tone={count > 0 ? tone : 'neutral'}
                className="block h-full p-2.5 -outline-offset-2 hover:bg-sunken xl:px-4 xl:py-3"
              >
                <span className="flex items-center gap-1.5 font-medium whitespace-nowrap text-tone">
                  <Icon />
                  {label}
                </span>
                <span
                  className={clsx(
                    'mt-1 block text-2xl tracking-tight tabular-nums',
                    count > 0 ? 'font-semibold' : 'text-muted',
                  )}
                >
                  {formatNumber(count)}
                </span>
                <span className="text-xs text-muted max-md:hidden">{meaning}</span>
              </Link>
            </li>
          );
        })}
      </ul>
      <StatusBar counts={hosts} className="relative rounded-none!" />
    </Card>
  );
}
