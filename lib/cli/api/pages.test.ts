import { expect, it } from 'vitest';
import { readPages } from './pages';

const numbers = (length) => Array.from({ length }, (_, index) => index);

const pagesOf =
  (list, afterEach = () => {}) =>
  async ({ page, pageSize }) => {
    const items = list.slice((page - 1) * pageSize, page * pageSize);
    const result = { items, total: list.length, page, pageSize };
    afterEach();
    return result;
  };

it.each([0, 1, 1000, 2001])('reads all %i items', async (length) => {
  expect((await readPages(pagesOf(numbers(length)), String)).items).toEqual(numbers(length));
});

it('stops at a limit', async () => {
  const { items, total } = await readPages(pagesOf(numbers(3000)), String, 1500);
  expect(items).toEqual(numbers(1500));
  expect(total).toBe(3000);
});

it('neither repeats nor loses an item when new ones arrive at the front', async () => {
  const list = numbers(2000);
  const growing = pagesOf(list, () => list.unshift(-list.length));
  expect((await readPages(growing, String)).items).toEqual(numbers(2000));
});
