import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api } from '@/components/api/client';
import { FixButton } from '@/components/fix/fix-button';
import { paths } from '@/components/shell/paths';
import { NameLink } from '@/components/ui/link';
import { Paged } from '@/components/ui/paged';
import { RelativeTime } from '@/components/ui/time';
import type { DriftGroup } from '@/lib/api/types';
import { subjectOf } from './drift-words';

/** The hosts that a list of drift is limited to. Actions on its rows keep to them too. */
export interface HostFilter {
  target?: string;
  host?: string;
}

export const scopeOf = ({ target, host }: HostFilter) => ({
  target,
  hosts: host ? [host] : undefined,
});

export function GroupHosts({ group, within }: { group: DriftGroup; within: HostFilter }) {
  const [page, setPage] = useState(1);
  const rows = useQuery(
    api.drift.list.queryOptions({
      input: { ...within, group: group.id, page, pageSize: 12 },
      placeholderData: keepPreviousData,
    }),
  );
  return (
    <div className="overflow-clip rounded-md border bg-surface">
      <Paged query={rows} empty={null} onPage={setPage}>
        {(items) => (
          <ul
            aria-label="Hosts with this difference"
            className="-mr-px -mb-px grid md:grid-cols-2 xl:grid-cols-3"
          >
            {items.map((row) => (
              <li
                key={row.id}
                className="flex h-9 min-w-0 items-center gap-3 border-r border-b pr-1.5 pl-3"
              >
                <NameLink href={paths.host(row.host)} className="font-medium">
                  {row.host}
                </NameLink>
                <span className="mr-auto text-xs text-muted">
                  <RelativeTime at={row.since} />
                </span>
                <FixButton
                  variant="ghost"
                  subject={`${subjectOf(row)} on ${row.host}`}
                  scope={{ drift: [row.id] }}
                />
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </div>
  );
}
