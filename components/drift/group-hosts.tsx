import { keepPreviousData, useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { useState } from 'react';
import { api } from '@/components/api/client';
import { paths } from '@/components/shell/paths';
import { NameLink } from '@/components/ui/link';
import { Paged } from '@/components/ui/paged';
import { RelativeTime } from '@/components/ui/time';
import type { DriftGroup, DriftRow } from '@/lib/api/types';
import { RowAnswers } from './answers';
import { pickedRow, type Within } from './picks';
import { RowRemark } from './row-remark';

function HostCell({ row, hasAnswers }: { row: DriftRow; hasAnswers: boolean }) {
  return (
    <li className="min-w-0 border-r border-b py-1 pr-1.5 pl-3">
      <div className="flex h-7 items-center gap-1">
        <NameLink href={paths.host(row.host)} className="font-medium">
          {row.host}
        </NameLink>
        <span className="mr-auto ml-2 text-xs text-muted">
          <RelativeTime at={row.since} />
        </span>
        {hasAnswers && <RowAnswers quiet picked={pickedRow(row)} />}
      </div>
      <RowRemark row={row} />
    </li>
  );
}

export function GroupHosts({ group, within }: { group: DriftGroup; within: Within }) {
  const [page, setPage] = useState(1);
  const rows = useQuery(
    api.drift.list.queryOptions({
      input: { ...within, group: group.id, page, pageSize: 12 },
      placeholderData: keepPreviousData,
    }),
  );
  const isShared = group.hostCount > 1;
  return (
    <div className="overflow-clip rounded-md border bg-surface">
      <Paged query={rows} empty={null} onPage={setPage}>
        {(items) => (
          <ul
            aria-label="Hosts with this difference"
            className={clsx('-mr-px -mb-px grid', isShared && 'md:grid-cols-2 xl:grid-cols-3')}
          >
            {items.map((row) => (
              <HostCell key={row.id} row={row} hasAnswers={isShared} />
            ))}
          </ul>
        )}
      </Paged>
    </div>
  );
}
