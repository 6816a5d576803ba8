import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { CircleCheck } from 'lucide-react';
import { api } from '@/components/api/client';
import { PropertyName } from '@/components/diff/property-diff';
import { ResourceName } from '@/components/resources/resource-name';
import { paths } from '@/components/shell/paths';
import { Card } from '@/components/ui/card';
import { Empty, NoMatches } from '@/components/ui/empty';
import { formatNumber } from '@/components/ui/format';
import { Link, NameLink } from '@/components/ui/link';
import { Paged } from '@/components/ui/paged';
import { Table, type Column } from '@/components/ui/table';
import { RelativeTime } from '@/components/ui/time';
import type { FrequentDrift } from '@/lib/api/types';
import { FilterBar } from './filter-bar';
import { useHistoryFilters, type HistoryFilters } from './use-history-filters';

function columnsFor(filters: HistoryFilters['filters'], most: number): Column<FrequentDrift>[] {
  return [
    {
      header: 'Resource and property',
      cell: ({ configuration, resource, type, property }) => (
        <Link
          href={paths.history({ ...filters, kind: null, configuration, resource, property })}
          data-row-action="open"
          className="flex flex-col -outline-offset-2"
        >
          <ResourceName name={resource} type={type} />
          <span className="flex text-muted">
            <PropertyName property={property} />
          </span>
        </Link>
      ),
    },
    {
      header: 'Times drifted',
      className: 'w-1/3',
      cell: ({ times }) => (
        <span className="flex items-center gap-2 pr-4">
          <span className="min-w-6 font-medium tabular-nums">{formatNumber(times)}</span>
          <span className="flex-1">
            <span
              data-tone="warning"
              style={{ width: `${(100 * times) / most}%` }}
              className="block h-1.5 min-w-1.5 rounded-full bg-tone-solid"
            />
          </span>
        </span>
      ),
    },
    { header: 'Hosts', className: 'w-16 tabular-nums', cell: ({ hosts }) => formatNumber(hosts) },
    {
      header: 'Configuration',
      className: 'w-1/6 text-muted',
      from: 'md',
      cell: ({ configuration }) => (
        <NameLink href={paths.configuration(configuration)}>{configuration}</NameLink>
      ),
    },
    {
      header: 'Last drifted',
      className: 'w-28 text-right text-muted',
      from: 'sm',
      cell: ({ lastAt }) => <RelativeTime at={lastAt} />,
    },
  ];
}

export function FrequentTab() {
  const state = useHistoryFilters();
  const { kind: _kind, ...query } = state.query;
  const frequent = useQuery(
    api.history.frequent.queryOptions({
      input: { ...query, page: state.page },
      placeholderData: keepPreviousData,
    }),
  );
  const empty = Object.values(query).some(Boolean) ? (
    <NoMatches things="properties" onClear={state.clearFilters} />
  ) : (
    <Empty icon={CircleCheck} tone="good" title="Nothing has drifted yet">
      The properties that drift again and again are ranked here, so that you can find the cause.
    </Empty>
  );
  return (
    <>
      <FilterBar {...state} />
      <Card>
        <Paged query={frequent} empty={empty} onPage={state.setPage}>
          {(rows) => (
            <Table
              label="Frequent drift"
              clickable
              columns={columnsFor(state.filters, rows[0]?.times ?? 1)}
              rows={rows}
              rowKey={(row) =>
                JSON.stringify([row.configuration, row.type, row.resource, row.property])
              }
            />
          )}
        </Paged>
      </Card>
    </>
  );
}
