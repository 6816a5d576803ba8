import { expect, it } from 'vitest';
import { argumentList } from './split-words';

it.each([
  ['', []],
  ['-a  --b=c', ['-a', '--b=c']],
  [`-o 'a b' x="c \\"d\\"" ''`, ['-o', 'a b', 'x=c "d"', '']],
  ['$HOME * C:\\temp', ['$HOME', '*', 'C:\\temp']],
  [
    ['a b', 1],
    ['a b', '1'],
  ],
])('splits %j', (given, expected) => {
  expect(argumentList(given)).toEqual(expected);
});

it('refuses an open quote', () => {
  expect(() => argumentList('a "b')).toThrow('arguments has a quote that is not closed');
});
