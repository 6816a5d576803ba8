import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratchHost } from '@/lib/engine/resources/testing/scratch-host';
import { provider } from './provider';

it.each([
  ['appends', 'a\n', { line: 'x' }, 'a\nx\n'],
  ['ends an unfinished last line', 'a', { line: 'x\n' }, 'a\nx\n'],
  ['replaces a match', 'x=1\nb', { line: 'x=$&', match: '^x=' }, 'x=$&\nb'],
  ['keeps CRLF', 'a\r\nx=1\r\n', { line: 'x=2', match: '^x=1$' }, 'a\r\nx=2\r\n'],
  ['keeps mixed endings', 'a\r\nb\nc\r\n', { line: 'x' }, 'a\r\nb\nc\r\nx\r\n'],
  ['drops rival lines', 'x=1\na\nx=2\nx=3\n', { line: 'x=2', match: '^x' }, 'a\nx=2\n'],
  ['takes the last', 'x=1\nx=3\n', { line: 'x=2', match: '^x', multiple: 'last' }, 'x=1\nx=2\n'],
  ['settles when line does not match', '#x\n', { line: 'y', match: '^#x' }, 'y\n'],
  ['inserts after', '[a]\n[b]\n', { line: 'x', after: '\\[a' }, '[a]\nx\n[b]\n'],
  ['inserts before', 'a\nexit\n', { line: 'x', before: '^exit' }, 'a\nx\nexit\n'],
  ['reads other dialects', ' X 1\n', { line: 'x 2', match: '(?i)\\A[[:space:]]*x' }, 'x 2\n'],
  ['mends trailing spaces', 'x \na\n', { line: 'x' }, 'x\na\n'],
  ['removes every copy', 'x\na\nx \n', { line: 'x', _exist: false }, 'a\n'],
  ['removes by match', 'x=1\na\n', { match: '^x', _exist: false }, 'a\n'],
])('%s', async (_name, before, properties, after) => {
  const host = scratchHost(provider);
  expect(await host.apply({ path: host.write('f', before), ...properties })).toEqual({});
  expect(host.read('f')).toBe(after);
});

it.each([
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF${text}`)],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
])('keeps a file in %s', async (_name, encode) => {
  const host = scratchHost(provider);
  const line = { path: host.write('f', encode('x=é\r\nçà\r\n')), line: 'x=ü', match: '^x=' };
  expect(await host.drift(line)).toEqual({ line: { expected: 'x=ü', actual: 'x=é' } });
  await host.apply(line);
  expect(readFileSync(line.path)).toEqual(encode('x=ü\r\nçà\r\n'));
});

it('adds only ASCII to a file of mixed encodings', async () => {
  const host = scratchHost(provider);
  const mixed = Buffer.concat([Buffer.from('é\n'), Buffer.from('é\n', 'latin1')]);
  const path = host.write('f', mixed);
  await expect(host.apply({ path, line: 'ü' })).rejects.toThrow('partly UTF-8');
  await host.apply({ path, line: 'x' });
  expect(readFileSync(path)).toEqual(Buffer.concat([mixed, Buffer.from('x\n')]));
  expect(host.notes[0]).toContain('read as Windows-1252');
});

it('creates a missing file, but not to remove a line', async () => {
  const host = scratchHost(provider);
  await host.apply({ path: host.path('a/f'), line: 'x' });
  await host.apply({ path: host.path('b/f'), line: 'x', _exist: false });
  expect([host.list(), host.read('a/f')]).toEqual([['a', 'a/f'], 'x\n']);
});

it('names the cause of bad input', async () => {
  const host = scratchHost(provider);
  const path = host.write('f', Buffer.from([127, 69, 76, 70, 0, 0, 0]));
  await expect(host.drift({ path, line: 'x' })).rejects.toThrow('not a text file');
  await expect(host.drift({ path, line: 'x\ny' })).rejects.toThrow('single line');
  await expect(host.drift({ path, line: 'x', after: '(' })).rejects.toThrow('after: Invalid');
});
