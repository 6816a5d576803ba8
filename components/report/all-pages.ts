import type { Paging } from '@/lib/api/types';

const PAGE_SIZE = 1000;
const MOST_ATTEMPTS = 3;

type ReadPage<Item> = (paging: Paging) => Promise<{ items: Item[]; total: number }>;

/** A whole list. It is read again when it moves between two pages, which would skip rows. */
export async function allPages<Item>(read: ReadPage<Item>, keyOf: (item: Item) => string) {
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const found = new Map<string, Item>();
    const totals = new Set<number>();
    for (let page = 1, isLast = false; !isLast; page++) {
      const { items, total } = await read({ page, pageSize: PAGE_SIZE });
      for (const item of items) found.set(keyOf(item), item);
      totals.add(total);
      isLast = page * PAGE_SIZE >= total;
    }
    const isOnePage = Math.max(...totals) <= PAGE_SIZE;
    if (isOnePage || (totals.size === 1 && totals.has(found.size))) return [...found.values()];
  }
  throw new Error('The fleet kept changing while it was read. Try again when no run is under way.');
}
