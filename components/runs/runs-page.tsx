'use client';

import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Activity } from 'lucide-react';
import { parseAsBoolean, parseAsString, parseAsStringLiteral } from 'nuqs';
import { api } from '@/components/api/client';
import { Card } from '@/components/ui/card';
import { Empty, NoMatches } from '@/components/ui/empty';
import { Choice, Select } from '@/components/ui/field';
import { FilterChip, Segments } from '@/components/ui/filters';
import { Page, Toolbar } from '@/components/ui/page';
import { Paged } from '@/components/ui/paged';
import { STATUS_LOOKS } from '@/components/ui/status';
import { useFilters } from '@/components/ui/use-filters';
import type { RunKind } from '@/lib/api/types';
import { CheckButton } from './check-button';
import { RunTable } from './run-table';
import { RUN_KINDS } from './run-words';

const KINDS = Object.keys(RUN_KINDS) as RunKind[];
const RUN_STATUSES = ['queued', 'running', 'succeeded', 'failed', 'cancelled'] as const;

const FILTERS = {
  kind: parseAsStringLiteral(KINDS),
  status: parseAsStringLiteral(RUN_STATUSES),
  host: parseAsString,
  scheduled: parseAsBoolean.withDefault(false),
};

export function RunsPage() {
  const { filters, page, setPage, setFilters, clearFilters } = useFilters(FILTERS);
  const runs = useQuery(
    api.runs.list.queryOptions({ input: { ...filters, page }, placeholderData: keepPreviousData }),
  );
  const empty =
    filters.kind || filters.status || filters.host ? (
      <NoMatches things="runs" onClear={clearFilters} />
    ) : (
      <Empty icon={Activity} title="No runs yet">
        Checks, previews and fixes appear here as they happen. A check changes nothing, so it is
        always safe to start one.
      </Empty>
    );

  return (
    <Page title="Runs" actions={<CheckButton scope={{}}>Check all</CheckButton>}>
      <Toolbar>
        <Segments
          label="Kind"
          value={filters.kind ?? null}
          onChange={(kind) => setFilters({ kind })}
          options={[
            { value: null, label: 'All' },
            ...KINDS.map((value) => ({ value, label: RUN_KINDS[value].label })),
          ]}
        />
        <Select
          aria-label="Status"
          value={filters.status ?? null}
          onChange={(status) => setFilters({ status })}
          options={[
            { value: null, label: 'Any status' },
            ...RUN_STATUSES.map((value) => ({ value, label: STATUS_LOOKS[value].label })),
          ]}
        />
        <FilterChip label="Host" value={filters.host} onClear={() => setFilters({ host: null })} />
        <div className="ml-auto">
          <Choice
            label="Include scheduled checks"
            checked={filters.scheduled}
            onChange={(scheduled) => setFilters({ scheduled })}
          />
        </div>
      </Toolbar>
      <Card>
        <Paged query={runs} empty={empty} onPage={setPage}>
          {(items) => <RunTable runs={items} />}
        </Paged>
      </Card>
    </Page>
  );
}
