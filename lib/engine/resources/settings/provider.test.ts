import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { scratchHost } from '@/lib/engine/resources/testing/scratch-host';
import { provider } from './provider';

/** For each format: what is tried, the file, the declared values, and the file afterwards. */
const CASES = {
  json: [
    [
      'a value',
      '{\n\t"a":  1, // why\n\t"b": 1.50\n}\n',
      { a: 2 },
      '{\n\t"a":  2, // why\n\t"b": 1.50\n}\n',
    ],
    [
      'a new key',
      '{\n    "a": 1 // why\n}',
      { b: { c: [] } },
      '{\n    "a": 1, // why\n    "b": {\n        "c": []\n    }\n}',
    ],
    ['one line', '{"a":1}\n', { b: 'x' }, '{"a":1, "b": "x"}\n'],
    ['an empty object', '{}\n', { a: true }, '{\n  "a": true\n}\n'],
    ['an empty file', '', { a: { b: 1 } }, '{\n  "a": {\n    "b": 1\n  }\n}\n'],
    [
      'removing the last key',
      '{\n "a": 1, // why\n "b": 2\n}\n',
      { b: null },
      '{\n "a": 1 // why\n}\n',
    ],
    ['dots', '{"a": {"b": 1}, "c.d": 1}', { 'a.b': 2, 'c.d': 2 }, '{"a": {"b": 2}, "c.d": 2}'],
  ],
  yaml: [
    ['a value', "a:    'x'   # why\nb: [1,   2]\n", { a: 'y' }, "a:    'y'   # why\nb: [1,   2]\n"],
    [
      'a new key',
      'a:\n    b: 1 # why\n\n# next\nc: 1\n',
      { a: { d: 'on' } },
      'a:\n    b: 1 # why\n    d: "on"\n\n# next\nc: 1\n',
    ],
    ['a list', 'a:\n- 1\n- 2\n# next\nb: 1\n', { a: [3] }, 'a:\n  - 3\n# next\nb: 1\n'],
    ['a flow map', 'a: {b: 1} # why\n', { a: { c: 2 } }, 'a: {b: 1, c: 2} # why\n'],
    ['an empty key', 'a: # why\nb: 1\n', { a: { c: 2 } }, 'a: # why\n  c: 2\nb: 1\n'],
    ['a block of text', 'a: |\n  x\n  y\nb: 1\n', { a: 'z' }, 'a: z\nb: 1\n'],
    ['only comments', '---\n# a: 1\n', { a: 2 }, '---\n# a: 1\na: 2\n'],
    ['removing', 'a:\n  b: 1\nc: 1\nd: 1\n', { a: { b: null }, c: null }, 'a: {}\nd: 1\n'],
    [
      'a merged key',
      'a: &x\n  b: 1\nc:\n  <<: *x\n',
      { c: { b: 2 } },
      'a: &x\n  b: 1\nc:\n  <<: *x\n  b: 2\n',
    ],
  ],
  toml: [
    ['a value', '[a]\nb  = 1.5 # why\n', { a: { b: 2 } }, '[a]\nb  = 2.0 # why\n'],
    [
      'a new key',
      '[a]\n  b = 1\n\n[c]\n',
      { a: { d: 'x' }, c: { e: [1] } },
      '[a]\n  b = 1\n  d = "x"\n\n[c]\ne = [1]\n',
    ],
    ['a new table', 'a = 1', { 'b c': { d: true } }, 'a = 1\n\n["b c"]\nd = true\n'],
    ['a key above the tables', '# about a\n[a]\n', { b: 1 }, 'b = 1\n\n# about a\n[a]\n'],
    ['dotted keys', 'a.b = 1\nc = 1\n', { a: { d: 2 } }, 'a.b = 1\na.d = 2\nc = 1\n'],
    ['an inline table', 'a = { b = 1.0 }\n', { a: { c: 2 } }, 'a = { b = 1.0, c = 2 }\n'],
    ['a date', 'a = 2020-01-01\n', { a: '2021-02-03' }, 'a = 2021-02-03\n'],
    ['removing a table', '[a]\nb = 1\n[[c]]\nd = 1\n', { a: null }, '[[c]]\nd = 1\n'],
  ],
  ini: [
    [
      'a value',
      '[A]\nKey=1 ; why\n[b]\nkey=1\n',
      { a: { key: 2 } },
      '[A]\nKey=2 ; why\n[b]\nkey=1\n',
    ],
    [
      'quotes and words',
      "a = 'x'\t# why\nb = on\n",
      { a: '*', b: false },
      "a = '*'\t# why\nb = off\n",
    ],
    ['a commented example', '[a]\n;b = 1\nc = 1\n', { a: { b: 2 } }, '[a]\n;b = 1\nb = 2\nc = 1\n'],
    ['a new section', 'a=1', { b: { c: 1 } }, 'a=1\n\n[b]\nc=1\n'],
    ['a repeated key', '[a]\nb=1\nc=1\nb=2\n', { a: { b: ['', 3] } }, '[a]\nb=\nb=3\nc=1\n'],
    [
      'a continued value',
      '[a]\nb = 1 \\\n  2\nc: 1\n',
      { a: { b: 3, c: 2 } },
      '[a]\nb = 3\nc: 2\n',
    ],
    ['a bare key', '[a]\nb\nc\n', { a: { b: true, c: null } }, '[a]\nb\n'],
    ['removing a section', '[a]\nb=1\n[c]\n', { a: null }, '[c]\n'],
  ],
  env: [
    ['a value', 'export A="x" # why\nB=1\n', { A: 'y' }, 'export A="y" # why\nB=1\n'],
    ['an empty value', 'A=\nB= # why\n', { A: 1, B: 2 }, 'A=1\nB=2 # why\n'],
    ['a new variable', '#A=1\n', { A: 'a $b' }, "#A=1\nA='a $b'\n"],
    ['the last of two', 'A=2\nA=1\n', { A: 2 }, 'A=2\nA=2\n'],
    ['several lines', 'A="x\nB=1\n"\nC=1\n', { B: 2, C: null }, 'A="x\nB=1\n"\nB=2\n'],
  ],
  sshd: [
    [
      'a value',
      'permitrootlogin=yes # why\n',
      { PermitRootLogin: false },
      'permitrootlogin=no # why\n',
    ],
    ['the first of two', 'UsePAM no\nUsePAM yes\n', { UsePAM: 'yes' }, 'UsePAM yes\n'],
    [
      'a key above Match',
      'Port 22\n\nMatch User a\n\tBanner x\n',
      { Banner: 'y' },
      'Port 22\nBanner y\n\nMatch User a\n\tBanner x\n',
    ],
    [
      'a key in Match',
      'Match user a\n\tBanner x\nMatch User b\n',
      { 'Match User a': { PermitTTY: false } },
      'Match user a\n\tBanner x\n\tPermitTTY no\nMatch User b\n',
    ],
    [
      'a new Match',
      'Port 22\n',
      { 'Match Group g': { Banner: 'x' }, UsePAM: true },
      'Port 22\nUsePAM yes\n\nMatch Group g\n    Banner x\n',
    ],
    ['Match all', 'Banner x\nMatch all\nBanner y\n', { Banner: 'x' }, 'Banner x\nMatch all\n'],
    [
      'a commented default',
      '#Port 22\nUsePAM yes\n',
      { Port: [22, 23] },
      '#Port 22\nPort 22\nPort 23\nUsePAM yes\n',
    ],
    [
      'lists',
      'AllowUsers a\nAllowUsers b\n',
      { AllowUsers: ['a'], MACs: ['x', 'y'] },
      'AllowUsers a\nMACs x,y\n',
    ],
    ['an old name', 'KeepAlive yes\n', { TCPKeepAlive: 'no' }, 'KeepAlive no\n'],
  ],
};

describe.each(Object.entries(CASES))('%s', (format, cases) => {
  it.each(cases)('edits %s', async (_name, before, values, after) => {
    const host = scratchHost(provider);
    expect(await host.apply({ path: host.write('f', before), format, values })).toEqual({});
    expect(host.read('f')).toBe(after);
  });

  it('does the same in UTF-16 with CRLF', async () => {
    const host = scratchHost(provider);
    const windows = (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    for (const [, before, values, after] of cases.filter((it) => it[1].includes('\n'))) {
      const path = host.write('f', windows(before));
      await host.apply({ path, format, values });
      expect(readFileSync(path, 'utf16le')).toBe(windows(after).toString('utf16le'));
    }
  });
});

it.each(['json', 'yaml', 'toml'])('writes any values to %s, one after another', async (format) => {
  const host = scratchHost(provider);
  const key = fc.constantFrom('a', 'b c', '1', 'true', '#', '__proto__', 'é');
  const text = fc.string({ unit: fc.constantFrom(...'a1 \n\t#:-"\'\\[{é'), maxLength: 6 });
  const scalar = fc.oneof(text, fc.integer(), fc.boolean());
  const keys = fc.dictionary(key, fc.oneof(scalar, fc.array(scalar), fc.constant(null)), {
    minKeys: 1,
  });
  const steps = fc.array(fc.tuple(keys, keys), { minLength: 2, maxLength: 3 });
  const property = fc.asyncProperty(steps, async (changes) => {
    const path = host.write('f', '');
    for (const [top, inner] of changes) {
      const values = { ...top, section: inner };
      expect(await host.apply({ path, format, values })).toEqual({});
    }
  });
  await fc.assert(property, { seed: 4, numRuns: 15 });
});

it('writes env values that a shell reads back unchanged', async () => {
  const host = scratchHost(provider);
  const values = { A: "it's $(x) `y` \\", B: 'a "b" #c', C: 'x\ny', D: ' ' };
  await host.apply({ path: host.path('.env'), values, mode: '0600' });
  const script = '. "$0"; printf "%s|" "$A" "$B" "$C" "$D"';
  const printed = execFileSync('sh', ['-c', script, host.path('.env')], { encoding: 'utf8' });
  expect([printed, host.mode('.env')]).toEqual([`${Object.values(values).join('|')}|`, '600']);
});

it('keeps lines that end in CR alone', async () => {
  const host = scratchHost(provider);
  await host.apply({ path: host.write('f.toml', 'a = 1\rb = 1\r'), values: { b: 2, c: 3 } });
  expect(host.read('f.toml')).toBe('a = 1\rb = 2\rc = 3\r');
});

it('reports and mends one key at a time', async () => {
  const host = scratchHost(provider);
  const settings = {
    path: host.write('f.yml', 'a: 1\nb: 1\nc: 1\n'),
    values: { a: 1, b: 2, c: 2 },
  };
  expect(await host.apply(settings, ['values.b'])).toEqual({
    'values.c': { expected: 2, actual: 1 },
  });
  await host.apply({ ...settings, values: { a: 1, c: 2 }, _exist: false });
  expect(host.read('f.yml')).toBe('b: 2\n');
});

it.each([
  ['json', '{\n"a" 1}', { a: 1 }, 'colon expected on line 2'],
  ['json', '{"a": 1}', { a: { b: 1 } }, 'a holds a value'],
  ['yaml', 'a: 1\n---\na: 2\n', { a: 1 }, 'more than one YAML document'],
  ['yaml', 'a: &x 1\nb: *x\n', { a: 2 }, 'without changing other keys'],
  ['toml', 'a = 1\na = 2\n', { a: 1 }, 'line 2'],
  ['ini', '', { a: 'x\n[b]' }, 'single line'],
  ['env', '', { 'A B': 1 }, 'name of a variable'],
  ['sshd', '', { Banner: 'x\nPermitRootLogin yes' }, 'single line'],
  [undefined, '', { a: 1 }, 'Give the format'],
])('refuses %s %j and leaves it alone', async (format, text, values, message) => {
  const host = scratchHost(provider);
  await expect(host.apply({ path: host.write('f', text), format, values })).rejects.toThrow(
    message,
  );
  expect(host.read('f')).toBe(text);
});

describe('sshd with Include', () => {
  const MAIN = 'Include /etc/ssh/sshd_config.d/*.conf\nPasswordAuthentication no\n';
  function hostWithDropIn() {
    const host = scratchHost(provider, { sandbox: true });
    host.write('etc/ssh/sshd_config', MAIN);
    const dropIn = 'PasswordAuthentication yes\nPort 2\nMatch User a\nBanner x\n';
    host.write('etc/ssh/sshd_config.d/50-cloud.conf', dropIn);
    return host;
  }
  const values = { PasswordAuthentication: 'no' };

  it('reports the value that counts, and moves ours ahead of it', async () => {
    const host = hostWithDropIn();
    const settings = { path: '/etc/ssh/sshd_config', values: { ...values, Banner: null } };
    expect(await host.drift(settings)).toEqual({
      'values.PasswordAuthentication': { expected: 'no', actual: 'yes' },
    });
    expect(host.notes[0]).toContain('50-cloud.conf, line 1');
    expect(await host.apply(settings)).toEqual({});
    expect(host.read('etc/ssh/sshd_config')).toMatch(/^PasswordAuthentication no\nInclude .*\n$/);
  });

  it('names the file that it cannot override', async () => {
    const host = hostWithDropIn();
    const dropIn = (name) => ({ path: `/etc/ssh/sshd_config.d/${name}`, format: 'sshd', values });
    const port = { path: '/etc/ssh/sshd_config', values: { Port: 22 } };
    await expect(host.apply(port)).rejects.toThrow('50-cloud.conf, line 2');
    await expect(host.apply(dropIn('90-ours.conf'))).rejects.toThrow('50-cloud.conf, line 1');
    expect(await host.apply(dropIn('10-ours.conf'))).toEqual({});
  });
});
