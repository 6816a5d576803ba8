import { expect, it } from 'vitest';
import { allPages } from './all-pages';

function list(length: number, afterRead: (rows: number[], reads: number) => void = () => {}) {
  const rows = Array.from({ length }, (_, index) => index);
  let reads = 0;
  const all = allPages(async ({ page, pageSize }) => {
    const reply = { items: rows.slice((page - 1) * pageSize, page * pageSize), total: rows.length };
    afterRead(rows, ++reads);
    return reply;
  }, String);
  return { rows, all };
}

it.each([0, 1000, 2500])('reads all of %i rows', async (length) => {
  const { rows, all } = list(length);
  expect(await all).toEqual(rows);
});

it('skips no row when the list shrinks between two pages', async () => {
  const { rows, all } = list(2500, (live, reads) => reads === 1 && live.shift());
  expect(await all).toEqual(rows);
});

it('says so when the list never stands still', async () => {
  await expect(list(2500, (live) => live.shift()).all).rejects.toThrow('kept changing');
});
