'use client';

import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { History } from 'lucide-react';
import { parseAsString, parseAsStringLiteral } from 'nuqs';
import { api } from '@/components/api/client';
import { ConfigurationFilter } from '@/components/configurations/configuration-filter';
import { Card } from '@/components/ui/card';
import { Empty, NoMatches } from '@/components/ui/empty';
import { Select } from '@/components/ui/field';
import { FilterChip, SearchBox } from '@/components/ui/filters';
import { Page, Toolbar } from '@/components/ui/page';
import { Paged } from '@/components/ui/paged';
import { useDebounced } from '@/components/ui/use-debounced';
import { useFilters } from '@/components/ui/use-filters';
import type { EventKind } from '@/lib/api/types';
import { EVENT_KINDS } from './event-kinds';
import { EventList } from './event-list';

const KINDS = Object.keys(EVENT_KINDS) as EventKind[];

const FILTERS = {
  q: parseAsString,
  kind: parseAsStringLiteral(KINDS),
  configuration: parseAsString,
  host: parseAsString,
  resource: parseAsString,
  property: parseAsString,
  run: parseAsString,
};

const CHIPS = [
  ['host', 'Host'],
  ['resource', 'Resource'],
  ['property', 'Property'],
  ['run', 'Run'],
] as const;

export function HistoryPage() {
  const { filters, page, setPage, setFilters, clearFilters } = useFilters(FILTERS);
  const events = useQuery(
    api.history.list.queryOptions({
      input: { ...filters, q: useDebounced(filters.q), page },
      placeholderData: keepPreviousData,
    }),
  );
  const empty = Object.values(filters).some(Boolean) ? (
    <NoMatches things="events" onClear={clearFilters} />
  ) : (
    <Empty icon={History} title="Nothing has happened yet">
      Drift and every change to a host are recorded here, with the values before and after.
    </Empty>
  );

  return (
    <Page title="History">
      <Toolbar>
        <SearchBox label="Search history" value={filters.q} onChange={(q) => setFilters({ q })} />
        <Select
          aria-label="Kind"
          value={filters.kind ?? null}
          onChange={(kind) => setFilters({ kind })}
          options={[
            { value: null, label: 'All events' },
            ...KINDS.map((value) => ({ value, label: EVENT_KINDS[value].label })),
          ]}
        />
        <ConfigurationFilter
          value={filters.configuration}
          onChange={(configuration) => setFilters({ configuration })}
        />
        {CHIPS.map(([key, label]) => (
          <FilterChip
            key={key}
            label={label}
            value={filters[key]}
            onClear={() => setFilters({ [key]: null })}
          />
        ))}
      </Toolbar>
      <Card>
        <Paged query={events} empty={empty} onPage={setPage}>
          {(items) => <EventList events={items} />}
        </Paged>
      </Card>
    </Page>
  );
}
