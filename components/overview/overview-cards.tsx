import { useQuery } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import { GroupList } from '@/components/drift/group-list';
import { NoDrift } from '@/components/drift/no-drift';
import { RunLink } from '@/components/runs/run-table';
import { progressOf } from '@/components/runs/run-words';
import { isActive } from '@/components/runs/use-run';
import { paths } from '@/components/shell/paths';
import { Card } from '@/components/ui/card';
import { formatNumber } from '@/components/ui/format';
import { Link, NameLink } from '@/components/ui/link';
import { Loaded } from '@/components/ui/loaded';
import { clickableRow, ROW_HOVER } from '@/components/ui/row';
import { StatusIcon, StatusLabel } from '@/components/ui/status';
import { RelativeTime } from '@/components/ui/time';

const ROWS = 5;
const ROW = `flex h-10 items-center gap-2.5 px-4 ${ROW_HOVER}`;

function SeeAll({ href, total }: { href: string; total?: number }) {
  return (
    <Link href={href} className="quiet-link text-xs text-muted">
      View all{total !== undefined && total > ROWS && ` ${formatNumber(total)}`}
    </Link>
  );
}

export function WidespreadDrift() {
  const groups = useQuery(api.drift.groups.queryOptions({ input: { pageSize: ROWS } }));
  return (
    <Card
      title="Most widespread drift"
      actions={<SeeAll href={paths.drift()} total={groups.data?.total} />}
    >
      <Loaded query={groups}>
        {({ items }) => (items.length > 0 ? <GroupList groups={items} /> : <NoDrift />)}
      </Loaded>
    </Card>
  );
}

/** Shows nothing while every host can be checked. */
export function HostsInTrouble() {
  const target = 'status:unreachable,status:failed';
  const hosts = useQuery(
    api.hosts.list.queryOptions({ input: { target, sort: 'status', pageSize: ROWS } }),
  ).data;
  if (!hosts || hosts.total === 0) return null;
  return (
    <Card
      title="Hosts in trouble"
      actions={<SeeAll href={paths.hosts({ target })} total={hosts.total} />}
    >
      <ul className="divide-y">
        {hosts.items.map(({ name, status, problem }) => (
          <li key={name} {...clickableRow} className={ROW}>
            <span className="w-24 shrink-0">
              <StatusLabel status={status} />
            </span>
            <NameLink
              href={paths.host(name)}
              data-row-action="open"
              className="max-w-1/2 shrink-0 font-medium"
            >
              {name}
            </NameLink>
            <span className="truncate text-muted" title={problem?.message}>
              {problem?.message ?? 'A resource could not be checked or changed.'}
            </span>
          </li>
        ))}
      </ul>
    </Card>
  );
}

export function LatestRuns() {
  const runs = useQuery(api.runs.list.queryOptions({ input: { pageSize: ROWS } }));
  return (
    <Card title="Latest runs" actions={<SeeAll href={paths.runs()} />}>
      <Loaded query={runs}>
        {({ items }) => (
          <ul className="divide-y">
            {items.length === 0 && (
              <li className="px-4 py-3 text-muted">
                Checks and fixes that people start appear here.
              </li>
            )}
            {items.map((run) => (
              <li key={run.id} {...clickableRow} className={ROW}>
                <StatusIcon status={run.status} />
                <RunLink run={run} plain />
                <span className="min-w-0 flex-1 truncate text-muted">{run.scope}</span>
                <span className="shrink-0 text-xs text-muted">
                  {isActive(run) ? progressOf(run) : <RelativeTime at={run.createdAt} />}
                </span>
              </li>
            ))}
          </ul>
        )}
      </Loaded>
    </Card>
  );
}
