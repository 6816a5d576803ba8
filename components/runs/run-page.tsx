'use client';

import { Server } from 'lucide-react';
import { parseAsBoolean, parseAsStringLiteral } from 'nuqs';
import { paths } from '@/components/shell/paths';
import { Card } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { Choice } from '@/components/ui/field';
import { Segments } from '@/components/ui/filters';
import { countOf } from '@/components/ui/format';
import { Link } from '@/components/ui/link';
import { Loaded } from '@/components/ui/loaded';
import { Page, Toolbar } from '@/components/ui/page';
import { Pager } from '@/components/ui/paged';
import { STATUS_LOOKS, StatusLabel } from '@/components/ui/status';
import { occurring, StatusBar } from '@/components/ui/status-counts';
import { RelativeTime } from '@/components/ui/time';
import { useFilters } from '@/components/ui/use-filters';
import type { RunHostStatus, RunSummary } from '@/lib/api/types';
import { RunActions } from './run-actions';
import { RunHost } from './run-host';
import { durationOf, hostTotal, progressOf, runTitle, startedBy } from './run-words';
import { isActive, useRun } from './use-run';

const PAGE_SIZE = 50;
const MOST_OPEN_HOSTS = 3;

const FILTERS = {
  status: parseAsStringLiteral(Object.keys(STATUS_LOOKS) as RunHostStatus[]),
  all: parseAsBoolean.withDefault(false),
};

function Summary({ run }: { run: RunSummary }) {
  return (
    <>
      <span className="line-clamp-2 text-ink">{run.scope}</span>
      <span>
        {startedBy(run)}, <RelativeTime at={run.createdAt} />
      </span>
      <span>
        {isActive(run)
          ? `${progressOf(run)} done`
          : `Took ${durationOf(run.createdAt, run.finishedAt)}`}
      </span>
      {run.kind === 'preview' && <span>{countOf(run.changes, 'change')} planned</span>}
      {(run.kind === 'apply' || run.kind === 'undo') && (
        <Link href={paths.history({ run: run.id })} className="link">
          {countOf(run.changes, 'change')}
        </Link>
      )}
      {run.undoOf && (
        <Link href={paths.run(run.undoOf)} className="link">
          Takes back #{run.undoOf}
        </Link>
      )}
      {run.basis && (
        <Link href={paths.run(run.basis)} className="link">
          Follows #{run.basis}
        </Link>
      )}
    </>
  );
}

export function RunPage({ id }: { id: string }) {
  const { filters, page, setPage, setFilters } = useFilters(FILTERS);
  const query = useRun({
    id,
    resources: filters.all ? 'all' : 'notable',
    hostStatus: filters.status,
    page,
    pageSize: PAGE_SIZE,
  });
  const run = query.data;
  return (
    <Page
      title={run ? runTitle(run) : `#${id}`}
      parent={{ label: 'Runs', href: paths.runs() }}
      badge={run && <StatusLabel pill status={run.status} />}
      summary={run && <Summary run={run} />}
      actions={run && <RunActions run={run} />}
    >
      <Loaded query={query}>
        {({ hosts, hostCounts, kind }) => {
          const all = hostTotal({ hostCounts });
          const total = filters.status ? hostCounts[filters.status] : all;
          return (
            <>
              <StatusBar counts={hostCounts} />
              <Toolbar>
                <Segments
                  label="Hosts by status"
                  value={filters.status ?? null}
                  onChange={(status) => setFilters({ status })}
                  options={[
                    { value: null, label: 'All', count: all },
                    ...occurring(hostCounts).map(([value, count]) => ({
                      ...STATUS_LOOKS[value],
                      value,
                      count,
                    })),
                  ]}
                />
                <div className="ml-auto">
                  <Choice
                    label="Show compliant resources"
                    checked={filters.all}
                    onChange={(checked) => setFilters({ all: checked })}
                  />
                </div>
              </Toolbar>
              <Card>
                {hosts.length === 0 && <Empty icon={Server} title="No host has this status now" />}
                <ul aria-label="Hosts" className="divide-y">
                  {hosts.map((host) => (
                    <RunHost
                      key={host.name}
                      host={host}
                      kind={kind}
                      startOpen={total <= MOST_OPEN_HOSTS}
                    />
                  ))}
                </ul>
                <Pager page={page} pageSize={PAGE_SIZE} total={total} onPage={setPage} />
              </Card>
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}
