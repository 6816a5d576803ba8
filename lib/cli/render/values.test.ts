import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { renderChange, renderDifference } from './values';

beforeEach(() => vi.stubEnv('FORCE_COLOR', '0'));
afterEach(() => vi.unstubAllEnvs());

const differ = (actual, expected) => renderDifference({ property: 'p', actual, expected });

it('tells short values on one line, with their types apart', () => {
  expect(differ('80', 80)).toEqual(['p is "80", should be 80']);
  expect(differ(null, '')).toEqual(['p is (none), should be ""']);
  expect(renderChange({ property: 'mode', before: '0600', after: '0644' })).toEqual([
    'mode: "0600" → "0644"',
  ]);
});

it('shows text as a line diff from what is to what should be', () => {
  expect(differ('a\nb\nc\n', 'a\nB\nc\n')).toEqual([
    'p differs (- is, + should be)',
    '  @@ line 1',
    '    a',
    '  - b',
    '  + B',
    '    c',
  ]);
});

it('makes invisible differences visible', () => {
  const lines = differ('a  \nb\r\n\tc\nd\u00a0e\nf', 'a\nb\n  c\nd e\nf\n');
  expect(lines).toEqual(
    expect.arrayContaining([
      '  - a··',
      '  - b\\r',
      '  - \\tc',
      '  - d\\u00a0e',
      '  \\ No newline at end of file',
    ]),
  );
});

it('compares large objects by key, whatever their order', () => {
  const padding = 'x'.repeat(60);
  const changed = differ({ b: 1, a: padding }, { a: padding, b: 2 }).filter((line) =>
    /^ {2}[-+]/.test(line),
  );
  expect(changed).toEqual(['  -   "b": 1', '  +   "b": 2']);
});

it('says that secrets and binaries differ without a diff', () => {
  expect(differ('<secureValue>', '<secureValue>')).toEqual(['p differs (secret)']);
  expect(differ({ _summary: 'binary', size: 3, sha256: 'ab'.repeat(32) }, 'a\nb\n')).toEqual([
    'p is (binary content, 3 bytes, SHA-256 abababababab…), should be (2 lines)',
  ]);
});

it('cuts a long diff and says so', () => {
  const lines = (count, word) => Array.from({ length: count }, (_, n) => `${word}${n}\n`).join('');
  expect(differ('', lines(500, 'a')).at(-1)).toContain('301 more lines');
  expect(differ(lines(3000, 'a'), lines(3000, 'b')).at(-1)).toContain('More than 2000 lines');
});

it('colours only its own marks', () => {
  vi.stubEnv('NO_COLOR', '');
  vi.stubEnv('FORCE_COLOR', '1');
  expect(differ('\x1b[2J\n', 'ok\n').slice(2)).toEqual([
    '  \x1b[31m- \\u001b[2J\x1b[0m',
    '  \x1b[32m+ ok\x1b[0m',
  ]);
});
