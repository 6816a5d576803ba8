import { Card } from '@/components/ui/card';
import { formatMoment, formatNumber, formatShare, sum } from '@/components/ui/format';
import { StatusLabel } from '@/components/ui/status';
import { StatusCounts } from '@/components/ui/status-counts';
import { Table, type Column } from '@/components/ui/table';
import { STATUSES, type HostSummary } from '@/lib/api/types';
import type { Report, Tally } from './load-report';

/** Paper has no tooltips, so nothing may be cut off. */
const WHOLE = 'whitespace-normal!';

export function compliantShare(counts: Tally): string {
  const total = sum(Object.values(counts));
  return total > 0 ? formatShare(counts.compliant ?? 0, total) : '–';
}

const CONFIGURATION_COLUMNS: Column<Report['configurations'][number]>[] = [
  {
    header: 'Configuration',
    className: WHOLE,
    cell: ({ name }) => <span className="font-medium">{name}</span>,
  },
  {
    header: 'Revision',
    className: 'w-20 tabular-nums',
    from: 'sm',
    cell: ({ revision }) => revision.number,
  },
  {
    header: 'Hosts',
    className: `sm:w-1/2 ${WHOLE}`,
    cell: ({ counts }) =>
      Object.keys(counts).length > 0 ? <StatusCounts counts={counts} /> : 'Not assigned',
  },
  {
    header: 'Compliant',
    className: 'w-24 text-right tabular-nums',
    cell: ({ counts }) => compliantShare(counts),
  },
];

export function ConfigurationsCard({ configurations }: Report) {
  if (configurations.length === 0) return null;
  return (
    <Card title="By configuration">
      <Table
        label="Compliance by configuration"
        columns={CONFIGURATION_COLUMNS}
        rows={configurations}
        rowKey={({ name }) => name}
      />
    </Card>
  );
}

const HOST_COLUMNS: Column<HostSummary>[] = [
  { header: 'Status', className: 'w-34', cell: ({ status }) => <StatusLabel status={status} /> },
  {
    header: 'Host',
    className: WHOLE,
    cell: ({ name, problem }) => (
      <>
        <span className="font-medium">{name}</span>
        {problem && <span className="block text-xs text-muted">{problem.message}</span>}
      </>
    ),
  },
  {
    header: 'Environment',
    className: `w-28 text-muted ${WHOLE}`,
    from: 'sm',
    cell: ({ environment }) => environment,
  },
  {
    header: 'Drift',
    className: 'w-14 tabular-nums',
    cell: ({ driftCount }) => driftCount > 0 && formatNumber(driftCount),
  },
  {
    header: 'Last checked',
    className: 'w-48 text-right text-muted tabular-nums',
    from: 'sm',
    cell: ({ checkedAt }) => (checkedAt ? formatMoment(checkedAt) : 'never'),
  },
];

export function HostsCard({ hosts }: Report) {
  const worstFirst = STATUSES.flatMap((status) => hosts.filter((host) => host.status === status));
  return (
    <Card title="Hosts by status">
      <Table label="Hosts" columns={HOST_COLUMNS} rows={worstFirst} rowKey={({ name }) => name} />
    </Card>
  );
}
