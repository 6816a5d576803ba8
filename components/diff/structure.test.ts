import { expect, it } from 'vitest';
import { gistOf } from './gist';
import { revealInvisibles } from './invisibles';
import { diffStructure } from './structure';

it('compares objects by key, whatever their order', () => {
  const before = { same: 1, tls: { port: 443, old: true }, 'a.b': null };
  const after = { tls: { port: 8443 }, same: 1, constructor: 'x' };
  expect(diffStructure(before, after)).toEqual([
    { path: 'tls.port', before: 443, after: 8443 },
    { path: 'tls.old', before: true },
    { path: '["a.b"]', before: null },
    { path: 'constructor', after: 'x' },
  ]);
});

it('reports an inserted item once, and looks inside a changed one', () => {
  expect(diffStructure(['adm', 'sudo'], ['adm', 'docker', 'sudo'])).toEqual([
    { path: '[1]', after: 'docker' },
  ]);
  expect(diffStructure([{ port: 80 }], [{ port: 81 }])).toEqual([
    { path: '[0].port', before: 80, after: 81 },
  ]);
});

it.each([
  ['a\n  b 1\nc 1\n', 'a\n  b 2\nc 2\n', { before: 'b 1', after: 'b 2', more: '+1 line' }],
  ['a\r\n', 'a\n', { before: 'a\r', after: 'a' }],
  ['a', 'a\n', { before: 'a', after: 'a↵' }],
  ['\ta\n', '  a\n', { before: '\ta', after: '  a' }],
])('sums up %j against %j without hiding the difference', (before, after, gist) => {
  expect(gistOf({ before, after })).toMatchObject(gist);
});

it('names characters that could hide or reorder text', () => {
  const shown = revealInvisibles('a\u202eb\u200b\x1b[0m', false).map(({ text }) => text);
  expect(shown).toEqual(['a', 'U+202E', 'b', 'ZWSP', 'ESC', '[0m']);
});
