import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query';
import { Download, History } from 'lucide-react';
import { api } from '@/components/api/client';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { download } from '@/components/ui/download';
import { Empty, NoMatches } from '@/components/ui/empty';
import { countOf } from '@/components/ui/format';
import { Menu } from '@/components/ui/menu';
import { Toolbar } from '@/components/ui/page';
import { Paged } from '@/components/ui/paged';
import { EventList } from './event-list';
import { FilterBar, KindFilter } from './filter-bar';
import { PropertyTimeline } from './property-timeline';
import { useHistoryFilters, type HistoryFilters } from './use-history-filters';

const FORMATS = [
  { format: 'csv', label: 'CSV', hint: 'For spreadsheets' },
  { format: 'json', label: 'JSON', hint: 'For programs' },
] as const;

function ExportMenu({ query, total }: { query: HistoryFilters['query']; total: number }) {
  const save = useMutation(
    api.history.export.mutationOptions({ onSuccess: (file) => download(file.name, file) }),
  );
  return (
    <Menu
      label="Export"
      trigger={
        <Button icon={Download} busy={save.isPending} className="ml-auto">
          Export {countOf(total, 'event')}
        </Button>
      }
      items={FORMATS.map(({ format, ...item }) => ({
        ...item,
        onSelect: () => save.mutate({ ...query, format }),
      }))}
    />
  );
}

export function EventsTab() {
  const state = useHistoryFilters();
  const { query, page } = state;
  const { host, configuration, resource, property } = query;
  const events = useQuery(
    api.history.list.queryOptions({ input: { ...query, page }, placeholderData: keepPreviousData }),
  );
  const total = events.data?.total ?? 0;
  const empty = Object.values(query).some(Boolean) ? (
    <NoMatches things="events" onClear={state.clearFilters} />
  ) : (
    <Empty icon={History} title="Nothing has happened yet">
      Drift and every change to a host are recorded here, with the values before and after.
    </Empty>
  );

  return (
    <>
      <div className="flex flex-col gap-2">
        <FilterBar {...state} />
        <Toolbar>
          <KindFilter {...state} />
          {total > 0 && <ExportMenu query={query} total={total} />}
        </Toolbar>
      </div>
      {resource && property && (
        <PropertyTimeline {...{ host, configuration, resource, property }} />
      )}
      <Card>
        <Paged query={events} empty={empty} onPage={state.setPage}>
          {(items) => <EventList events={items} />}
        </Paged>
      </Card>
    </>
  );
}
