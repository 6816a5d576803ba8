import type { UseQueryResult } from '@tanstack/react-query';
import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import type { Page } from '@/lib/api/types';
import { Button } from './button';
import { formatNumber } from './format';
import { Loaded } from './loaded';

interface PagerProps extends Omit<Page<unknown>, 'items'> {
  onPage: (page: number) => void;
}

export function Pager({ page, pageSize, total, onPage }: PagerProps) {
  const lastPage = Math.max(Math.ceil(total / pageSize), 1);
  const isPastEnd = page > lastPage;

  // A live list can shrink under its reader.
  useEffect(() => {
    if (isPastEnd) onPage(lastPage);
  }, [isPastEnd, lastPage, onPage]);

  if (lastPage === 1) return null;
  const first = formatNumber((page - 1) * pageSize + 1);
  const last = formatNumber(Math.min(page * pageSize, total));
  return (
    <div className="flex items-center justify-end gap-1.5 border-t px-4 py-2 print:hidden">
      <span className="mr-2 text-xs text-muted tabular-nums">
        {first}–{last} of {formatNumber(total)}
      </span>
      <Button
        size="small"
        icon={ChevronLeft}
        aria-label="Previous page"
        disabled={page <= 1}
        onClick={() => onPage(page - 1)}
      />
      <Button
        size="small"
        icon={ChevronRight}
        aria-label="Next page"
        disabled={page >= lastPage}
        onClick={() => onPage(page + 1)}
      />
    </div>
  );
}

interface PagedProps<Item> {
  query: UseQueryResult<Page<Item>, unknown>;
  empty: ReactNode;
  onPage: (page: number) => void;
  children: (items: Item[]) => ReactNode;
}

/** Loading, failed, empty and paging, for a list that the server pages. */
export function Paged<Item>({ query, empty, onPage, children }: PagedProps<Item>) {
  return (
    <Loaded query={query}>
      {({ items, ...paging }) => (
        <div aria-busy={query.isPlaceholderData}>
          {paging.total === 0 ? empty : children(items)}
          <Pager {...paging} onPage={onPage} />
        </div>
      )}
    </Loaded>
  );
}
