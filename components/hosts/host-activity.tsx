import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Activity, History } from 'lucide-react';
import { useState } from 'react';
import { api } from '@/components/api/client';
import { EventList } from '@/components/history/event-list';
import { HostHistoryLinks } from '@/components/history/host-history-links';
import { RunTable } from '@/components/runs/run-table';
import { Card } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { Paged } from '@/components/ui/paged';

export function HostTimeline({ host }: { host: string }) {
  const [page, setPage] = useState(1);
  const events = useQuery(
    api.history.list.queryOptions({ input: { host, page }, placeholderData: keepPreviousData }),
  );
  const empty = (
    <Empty icon={History} title="Nothing has happened yet">
      Drift and changes on this host are recorded here.
    </Empty>
  );
  return (
    <>
      <HostHistoryLinks host={host} />
      <Card>
        <Paged query={events} empty={empty} onPage={setPage}>
          {(items) => <EventList events={items} showHost={false} />}
        </Paged>
      </Card>
    </>
  );
}

export function HostRuns({ host }: { host: string }) {
  const [page, setPage] = useState(1);
  const runs = useQuery(
    api.runs.list.queryOptions({ input: { host, page }, placeholderData: keepPreviousData }),
  );
  const empty = (
    <Empty icon={Activity} title="No runs yet">
      Checks and fixes that include this host appear here. Scheduled checks are left out.
    </Empty>
  );
  return (
    <Card>
      <Paged query={runs} empty={empty} onPage={setPage}>
        {(items) => <RunTable runs={items} />}
      </Paged>
    </Card>
  );
}
