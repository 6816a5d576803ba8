import { paths } from '@/components/shell/paths';
import { formatNumber } from '@/components/ui/format';
import { Link } from '@/components/ui/link';
import { StatusLabel } from '@/components/ui/status';
import { StatusCounts } from '@/components/ui/status-counts';
import { Table, type Column } from '@/components/ui/table';
import { RelativeTime } from '@/components/ui/time';
import type { RunSummary } from '@/lib/api/types';
import { durationOf, RUN_KINDS, startedBy } from './run-words';

export function RunLink({ run, plain }: { run: RunSummary; plain?: boolean }) {
  const { label, icon: Icon } = RUN_KINDS[run.kind];
  return (
    <Link
      href={paths.run(run.id)}
      data-row-action="open"
      className="inline-flex shrink-0 items-center gap-1.5 align-top font-medium whitespace-nowrap -outline-offset-2"
    >
      {!plain && <Icon className="text-muted max-sm:hidden" />}
      {label} <span className="font-normal text-muted tabular-nums">#{run.id}</span>
    </Link>
  );
}

const COLUMNS: Column<RunSummary>[] = [
  { header: 'Status', className: 'w-30', cell: (run) => <StatusLabel status={run.status} /> },
  { header: 'Run', className: 'sm:w-36', cell: (run) => <RunLink run={run} /> },
  { header: 'Covers', from: 'sm', cell: (run) => <span title={run.scope}>{run.scope}</span> },
  {
    header: 'Hosts',
    className: 'w-48',
    from: 'md',
    cell: (run) => (
      <StatusCounts
        compact
        counts={run.hostCounts}
        href={(status) => paths.run(run.id, { status })}
      />
    ),
  },
  {
    header: 'Changes',
    className: 'w-20 text-right tabular-nums',
    from: 'xl',
    cell: (run) => run.changes > 0 && formatNumber(run.changes),
  },
  { header: 'Started by', className: 'w-40 pl-6 text-muted', from: 'lg', cell: startedBy },
  {
    header: 'Took',
    className: 'w-24 text-right text-muted tabular-nums',
    from: 'xl',
    cell: (run) => durationOf(run.createdAt, run.finishedAt),
  },
  {
    header: 'Started',
    className: 'w-26 text-right text-muted',
    cell: (run) => <RelativeTime at={run.createdAt} />,
  },
];

export function RunTable({ runs }: { runs: RunSummary[] }) {
  return <Table label="Runs" clickable columns={COLUMNS} rows={runs} rowKey={(run) => run.id} />;
}
