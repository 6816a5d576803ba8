import type { Page, Paging } from '@/lib/api/types';

const LARGEST_PAGE = 1000;

/**
 * Every page of a list, or its first `limit` items. Items that arrive meanwhile push others onto
 * the next page, where `keyOf` keeps them from counting twice.
 */
export async function readPages<Item>(
  readPage: (paging: Paging) => Promise<Page<Item>>,
  keyOf: (item: Item) => string,
  limit = Infinity,
): Promise<{ items: Item[]; total: number }> {
  const pageSize = Math.min(limit, LARGEST_PAGE);
  const found = new Map<string, Item>();
  for (let page = 1; ; page++) {
    const { items, total } = await readPage({ page, pageSize });
    for (const item of items) found.set(keyOf(item), item);
    if (items.length < pageSize || page * pageSize >= total || found.size >= limit) {
      return { items: [...found.values()].slice(0, limit), total };
    }
  }
}
