import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { diffLines, foldUnchanged } from './lines';
import { diffWords } from './words';

const SEEDED = { seed: 7, numRuns: 300 };
const text = fc
  .array(fc.constantFrom('a', 'b c', '\n', '\n', '\r\n', ' ', '😀'), { maxLength: 40 })
  .map((parts) => parts.join(''));
const numbered = (count: number, line: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => `${line(at)}\n`).join('');
const changes = (before: string, after: string) =>
  diffLines(before, after)
    .filter(({ same }) => !same)
    .map((pair) => [pair.before?.text, pair.after?.text]);

describe('diffLines', () => {
  it('loses no character of either side, and calls only equal lines the same', () => {
    fc.assert(
      fc.property(text, text, (before, after) => {
        const pairs = diffLines(before, after);
        expect(pairs.map((pair) => pair.before?.text ?? '').join('')).toBe(before);
        expect(pairs.map((pair) => pair.after?.text ?? '').join('')).toBe(after);
        for (const pair of pairs) expect(pair.same).toBe(pair.before?.text === pair.after?.text);
      }),
      SEEDED,
    );
  });

  it('puts a changed setting beside its old value when a line was added above it', () => {
    expect(changes('Port 22\n', '# moved\nPort 2222\n')).toEqual([
      [undefined, '# moved\n'],
      ['Port 22\n', 'Port 2222\n'],
    ]);
  });

  it('keeps the unchanged half of a long file in which every second line changed', () => {
    const before = numbered(5000, (at) => `line ${at}`);
    const after = numbered(5000, (at) => (at % 2 ? `edited ${at}` : `line ${at}`));
    expect(changes(before, after)).toHaveLength(2500);
  });

  it('still shows every line of a long file that was reversed', () => {
    const pairs = diffLines(
      numbered(5000, String),
      numbered(5000, (at) => String(4999 - at)),
    );
    expect(pairs.filter((pair) => pair.after)).toHaveLength(5000);
  });
});

describe('foldUnchanged', () => {
  const pairs = diffLines(
    numbered(100, String),
    numbered(100, (at) => (at === 50 ? 'x' : String(at))),
  );

  it('keeps three lines around a change', () => {
    const rows = foldUnchanged(pairs, []);
    expect(rows).toHaveLength(9);
    expect([rows[0], rows[8]]).toEqual([
      { start: 0, hidden: 47 },
      { start: 54, hidden: 46 },
    ]);
  });

  it('shows the folds that were opened', () => {
    expect(foldUnchanged(pairs, [0, 54])).toEqual(pairs);
  });
});

describe('diffWords', () => {
  const marked = (before: string, after: string) =>
    diffWords(before, after).map((pieces) =>
      pieces.filter(({ changed }) => changed).map((piece) => piece.text),
    );

  it('marks whole words, addresses and versions', () => {
    expect(marked('listen 10.0.0.1 ssl;', 'listen 10.0.0.2 ssl;')).toEqual([
      ['10.0.0.1'],
      ['10.0.0.2'],
    ]);
    expect(marked('a was here;', 'a is gone;')).toEqual([['was here'], ['is gone']]);
  });

  it('loses no character', () => {
    fc.assert(
      fc.property(text, text, (before, after) => {
        const joined = diffWords(before, after).map((pieces) =>
          pieces.map((piece) => piece.text).join(''),
        );
        expect(joined).toEqual([before, after]);
      }),
      SEEDED,
    );
  });
});
