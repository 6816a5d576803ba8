import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { wantsColour } from './colour';
import { safeJson, safeLines, safeText } from './safe-text';
import { alignRows, shorten, table } from './table';

const CONTROL = /[\p{Cc}\p{Bidi_Control}]/u;
const anyText = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...'\x1b\x07\b\r\n\x7f\x9b\u202e\\"'),
    fc.string({ unit: 'binary' }),
  ),
});

describe('text from others', () => {
  it('shows control characters instead of obeying them', () => {
    expect(safeText('a\x1b[2J\r\u202eé日本')).toBe('a\\u001b[2J\\r\\u202eé日本');
    expect(safeLines('one\r\ntwo\x07\n')).toEqual(['one', 'two\\u0007']);
  });

  it('holds no control character, and as JSON keeps its value', () => {
    fc.assert(
      fc.property(anyText, (text) => {
        expect(safeText(text)).not.toMatch(CONTROL);
        expect(safeJson({ text })).not.toMatch(CONTROL);
        expect(JSON.parse(safeJson({ text }, 2))).toEqual({ text });
      }),
      { seed: 1 },
    );
  });
});

describe('tables', () => {
  it('aligns by width on screen', () => {
    const red = '\x1b[31mab\x1b[0m';
    const rows = ['日本語', red, 'e\u0301'].map((cell) => [cell, 'x']);
    expect(alignRows(rows)).toEqual(['日本語  x', `${red}      x`, 'e\u0301       x']);
  });

  it('leaves out a column with nothing in it', () => {
    const columns = { name: (row) => row, tags: () => '', size: (row) => String(row.length) };
    expect(table(['web-1', 'a'], columns)).toEqual(['NAME   SIZE', 'web-1  5', 'a      1']);
  });

  it('shortens without splitting a character', () => {
    expect(shorten('abcde', 5)).toBe('abcde');
    expect(shorten('abcdef', 5)).toBe('abcd…');
    expect(shorten('🙂🙂🙂', 4)).toBe('🙂…');
  });
});

it.each([
  [true, {}, true],
  [false, {}, false],
  [true, { NO_COLOR: '1' }, false],
  [true, { NO_COLOR: '' }, true],
  [true, { TERM: 'dumb' }, false],
  [false, { FORCE_COLOR: '1' }, true],
  [true, { FORCE_COLOR: '0' }, false],
])('with terminal %s and %j, colour is %s', (isTTY, environment, wanted) => {
  expect(wantsColour({ isTTY }, environment)).toBe(wanted);
});
