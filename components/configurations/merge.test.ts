import { expect, it } from 'vitest';
import { mergeEdits } from './merge';

const BASE = 'a\nb\nc\nd\ne\n';

it.each([
  ['edits of different lines', 'A\nb\nc\nd\ne\n', 'a\nb\nc\ne\nf\n', 'A\nb\nc\ne\nf\n'],
  ['the same edit made twice', 'a\nB\nc\nd\ne\n', 'a\nB\nc\nd\nE\n', 'a\nB\nc\nd\nE\n'],
  ['an edit and no edit', BASE, '', ''],
])('merges %s', (_what, mine, theirs, merged) => {
  expect(mergeEdits(BASE, mine, theirs)).toBe(merged);
  expect(mergeEdits(BASE, theirs, mine)).toBe(merged);
});

it.each([
  ['the same line', 'a\nX\nc\nd\ne\n', 'a\nY\nc\nd\ne\n'],
  ['the same gap', `${BASE}x\n`, `${BASE}y\n`],
  ['a line that the other removed', 'a\nb\nC\nd\ne\n', 'a\ne\n'],
])('does not guess when both edit %s', (_what, mine, theirs) => {
  expect(mergeEdits(BASE, mine, theirs)).toBeNull();
  expect(mergeEdits(BASE, theirs, mine)).toBeNull();
});
