import { expect, it } from 'vitest';
import { destinationOf } from './destination';

const ORIGIN = 'https://mooring.test';

it('returns to the page that was asked for', () => {
  expect(destinationOf('/hosts/a%2Fb?tab=runs', ORIGIN)).toBe(`${ORIGIN}/hosts/a%2Fb?tab=runs`);
});

it.each([
  '//other.test',
  '/\\other.test',
  'https://other.test',
  'javascript:0',
  'http://',
  '/.//other.test',
])('stays on this site given %s', (next) =>
  expect(new URL(destinationOf(next, ORIGIN), ORIGIN).origin).toBe(ORIGIN),
);
