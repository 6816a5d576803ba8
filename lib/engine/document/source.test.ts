import { describe, expect, it } from 'vitest';
import { readLimits } from '@/lib/engine/protocol/limits';
import { stringify } from '@/lib/engine/values/convert';
import { loadSource } from './source';

const load = (text: string, limits = {}) =>
  loadSource(text, 'doc', { ...readLimits({}), ...limits });

describe('loadSource', () => {
  it('locates a path in YAML, through aliases, or else the nearest one', async () => {
    const { locate } = await load('base: &base\r\n  mode: 1\r\nlist:\r\n- a\r\n- *base\r\n');
    expect(locate(['list', 0])).toEqual({ line: 4, column: 3 });
    expect(locate(['list', 1, 'mode'])).toEqual({ line: 2, column: 3 });
    expect(locate(['list', 7, 'x'])).toEqual({ line: 3, column: 1 });
  });

  it('locates a path in JSON', async () => {
    const { locate } = await load('\uFEFF{\n  "list": [\n    1,\n    { "key": 2 }\n  ]\n}');
    expect(locate(['list', 1, 'key'])).toEqual({ line: 4, column: 7 });
    expect(locate(['list', 1, 'other'])).toEqual({ line: 4, column: 5 });
  });

  it('reads scalars as dsc does, and merges keys', async () => {
    const { value } = await load(
      'a: &a {x: 0644, y: yes}\nb: {<<: *a, y: 1.0, 7: 2027-01-01, z: 0x10}',
    );
    expect(stringify(value)).toBe(
      '{"a":{"x":"0644","y":"yes"},"b":{"x":"0644","y":1.0,"7":"2027-01-01","z":16}}',
    );
  });

  it.each(['variables:\n  a: 1\n  a: 2', '{"variables": {\n"a": 1,\n  "a": 2}}'])(
    'takes the last of a repeated variable in %j',
    async (text) => {
      const { value, locate } = await load(text);
      expect(stringify(value)).toBe('{"variables":{"a":2}}');
      expect(locate(['variables', 'a'])).toEqual({ line: 3, column: 3 });
    },
  );

  const laughs = [
    'a0: &a0 [x]',
    ...Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`),
  ];

  it.each([
    ['a repeated YAML key', 'a: 1\nb: 2\na: 3', 'doc:3:1: The key "a" is given twice.'],
    ['a repeated JSON key', '{"a": 1,\n "a": 2}', 'doc:2:2: The key "a" is given twice.'],
    ['a Markdown fence', '```yaml\na: 1\n```', 'doc:1:1: Remove the Markdown fence'],
    ['a no-break space', 'a:\u00a01\nb: 2', 'doc:1:1: This line has a no-break space.'],
    ['a comment in JSON', '// mine\n{\n"a": 1\n}', 'A comment must start with "#".'],
    ['a tab', 'a:\n\tb: 1', 'Indent with spaces.'],
    ['cut-off JSON', '{"a": [1,\n', 'doc:2:1: '],
    ['a second document', 'a: 1\n---\nb: 2', 'doc:3:1: A second YAML document'],
    ['an unquoted template', 'a: {{ name }}', 'A key must be text.'],
    ['an unquoted star', 'a: *.conf', 'Quote text that starts with "*".'],
    ['an alias bomb', laughs.join('\n'), 'MOORING_LIMIT_YAML_ALIASES'],
    ['an alias to itself', 'a: &a [*a]', 'MOORING_LIMIT_NESTING_DEPTH'],
    ['deep JSON', '['.repeat(1_000_000), 'MOORING_LIMIT_NESTING_DEPTH'],
    ['deep YAML', `a: ${'['.repeat(1_000_000)}`, 'MOORING_LIMIT_NESTING_DEPTH'],
    ['deep block YAML', '- '.repeat(100_000), 'MOORING_LIMIT_NESTING_DEPTH'],
    [
      'too many instances',
      `resources:\n${'  - name: x\n'.repeat(10_001)}`,
      'MOORING_LIMIT_INSTANCES',
    ],
    ['too many bytes', 'é'.repeat(6_000_000), 'MOORING_LIMIT_DOCUMENT_BYTES'],
  ])('refuses %s', async (_, text, message) => {
    await expect(load(text)).rejects.toThrow(message);
  });

  it('counts the instances in groups before parsing, but not those in text', async () => {
    const yaml = `resources:
- name: group
  properties:
    content: |
      resources:
      - in text
    list:
    - not an instance
    resources:
      - name: child
        dependsOn:
        - another
- name: last
other:
- no instance`;
    const json = '{"resources": [{"properties": {"resources": [{}], "list": [1]}},\n{}]}';
    for (const [text, line] of [
      [yaml, 13],
      [json, 2],
    ] as const) {
      await expect(load(text, { instances: 3 })).resolves.toBeDefined();
      await expect(load(text, { instances: 2 })).rejects.toThrow(
        `doc:${line}:1: The document has more than 2`,
      );
    }
  });

  it('accepts nesting up to the limit and no further, in both forms', async () => {
    const nested = (depth: number) => `${'['.repeat(depth)}1${']'.repeat(depth)}`;
    for (const prefix of ['', '# YAML\n']) {
      await expect(load(prefix + nested(100))).resolves.toBeDefined();
      await expect(load(prefix + nested(101))).rejects.toThrow('more than 100 levels');
    }
  });
});
