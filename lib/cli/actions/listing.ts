import type { Page, Paging } from '@/lib/api/types';
import { readPages } from '@/lib/cli/api/pages';
import { printNote } from '@/lib/cli/terminal/output';

const SCREENFUL = 50;

/** People get a screenful of a list that grows for ever, and programs get all of it. */
export async function readNewest<Item extends { id: string }>(
  readPage: (paging: Paging) => Promise<Page<Item>>,
  { limit, outputFormat }: { limit?: number; outputFormat: string },
): Promise<Item[]> {
  const isCut = limit === undefined && outputFormat === 'text';
  const { items, total } = await readPages(readPage, ({ id }) => id, isCut ? SCREENFUL : limit);
  if (isCut && total > items.length) {
    printNote(`These are the newest ${items.length} of ${total}. --limit shows more.`);
  }
  return items;
}
