'use client';

import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { parseAsString, parseAsStringLiteral } from 'nuqs';
import { useCan } from '@/components/account/roles';
import { api } from '@/components/api/client';
import { ConfigurationFilter } from '@/components/configurations/configuration-filter';
import { FixButton } from '@/components/fix/fix-button';
import { TargetFilter } from '@/components/hosts/target-filter';
import { CheckButton } from '@/components/runs/check-button';
import { Card } from '@/components/ui/card';
import { NoMatches } from '@/components/ui/empty';
import { Select } from '@/components/ui/field';
import { FilterChip, SearchBox, Segments } from '@/components/ui/filters';
import { countOf } from '@/components/ui/format';
import { Page, Toolbar } from '@/components/ui/page';
import { Paged } from '@/components/ui/paged';
import { SelectionBar } from '@/components/ui/selection';
import { STATUS_LOOKS } from '@/components/ui/status';
import { useDebounced } from '@/components/ui/use-debounced';
import { useFilters } from '@/components/ui/use-filters';
import { useSelection } from '@/components/ui/use-selection';
import { scopeOf } from './group-hosts';
import { GroupList } from './group-list';
import { NoDrift } from './no-drift';

const KINDS = ['drifted', 'pending'] as const;

const SORTS = [
  { value: 'hosts', label: 'Most hosts first' },
  { value: 'newest', label: 'Newest first' },
  { value: 'oldest', label: 'Oldest first' },
  { value: 'resource', label: 'By resource' },
] as const;

const FILTERS = {
  q: parseAsString,
  kind: parseAsStringLiteral(KINDS),
  target: parseAsString,
  host: parseAsString,
  configuration: parseAsString,
  resource: parseAsString,
  sort: parseAsStringLiteral(SORTS.map(({ value }) => value)).withDefault('hosts'),
};

export function DriftPage() {
  const { filters, page, setPage, setFilters, clearFilters } = useFilters(FILTERS);
  const { kind, host, configuration, resource, sort } = filters;
  const q = useDebounced(filters.q);
  const target = useDebounced(filters.target?.trim() || undefined, 400);
  const groups = useQuery(
    api.drift.groups.queryOptions({
      input: { ...filters, q, target, page },
      placeholderData: keepPreviousData,
    }),
  );
  const ids = groups.data?.items.map((group) => group.id) ?? [];
  const selection = useSelection(ids);
  const canAct = useCan('operator');

  const within = { target, host };
  const isFiltered = Boolean(q || kind || target || host || configuration || resource);
  const listed = { ...scopeOf(within), groups: ids };
  const actions = (
    <>
      <CheckButton scope={{ ...scopeOf(within), configuration }} />
      {ids.length > 0 && (
        <FixButton
          subject={isFiltered ? `the ${countOf(ids.length, 'difference')} shown` : 'all drift'}
          scope={isFiltered ? listed : {}}
          disabled={groups.isPlaceholderData}
        >
          {isFiltered ? `Fix ${ids.length} shown` : 'Fix all'}
        </FixButton>
      )}
    </>
  );

  return (
    <Page title="Drift" actions={actions}>
      <Toolbar>
        <SearchBox
          label="Search drift"
          value={filters.q}
          onChange={(next) => setFilters({ q: next })}
        />
        <TargetFilter value={filters.target} onChange={(next) => setFilters({ target: next })} />
        <ConfigurationFilter
          value={configuration}
          onChange={(next) => setFilters({ configuration: next })}
        />
        <Segments
          label="Kind"
          value={kind ?? null}
          onChange={(next) => setFilters({ kind: next })}
          options={[
            { value: null, label: 'All' },
            ...KINDS.map((value) => ({ ...STATUS_LOOKS[value], value })),
          ]}
        />
        <FilterChip label="Host" value={host} onClear={() => setFilters({ host: null })} />
        <FilterChip
          label="Resource"
          value={resource}
          onClear={() => setFilters({ resource: null })}
        />
        <Select
          aria-label="Order"
          className="ml-auto"
          options={SORTS}
          value={sort}
          onChange={(next) => setFilters({ sort: next })}
        />
      </Toolbar>
      <Card>
        <Paged
          query={groups}
          onPage={setPage}
          empty={
            isFiltered ? <NoMatches things="differences" onClear={clearFilters} /> : <NoDrift />
          }
        >
          {(items) => (
            <GroupList groups={items} within={within} selection={canAct ? selection : undefined} />
          )}
        </Paged>
      </Card>
      <SelectionBar selection={selection}>
        <FixButton
          subject={countOf(selection.keys.length, 'difference')}
          scope={{ ...scopeOf(within), groups: selection.keys }}
        >
          Fix selected
        </FixButton>
      </SelectionBar>
    </Page>
  );
}
