import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { echo, instance } from '@/lib/engine/testing/documents';
import { testHost } from '@/lib/engine/testing/test-host';
import { encodeText } from '@/lib/engine/text/decode';
import { manifest, prints, sh, STORED } from './testing/resources';

function hostWith(fields: object, state: object = { size: 1 }) {
  const host = testHost();
  host.write('thing.dsc.resource.json', manifest('Test/Thing', fields));
  host.write('now', state);
  host.write('calls', '');
  return { ...host, calls: () => host.read('calls').trim().split('\n').join(' ') };
}

const thing = (properties?: object, more?: object) => [
  instance('test/thing', 't', properties, more),
];

describe('input', () => {
  it('goes to stdin, exactly as written', async () => {
    const host = hostWith({ get: sh('cat >seen; echo {}') });
    await host.local(
      'get',
      '$schema: x\nresources: [{ name: t, type: Test/Thing, properties: { big: 9223372036854775807, 2: 1.0 } }]',
    );
    expect(host.read('seen')).toBe('{"big":9223372036854775807,"2":1.0}');
  });

  it('is the metadata alone where there are no properties, if the schema has room', async () => {
    const get = sh('cat >seen; echo {}');
    const closed = { embedded: { type: 'object', additionalProperties: false } };
    for (const [fields, seen] of [
      [{ get }, '{"_metadata":{"ticket":7}}'],
      [{ get, schema: closed }, ''],
    ] as const) {
      const host = hostWith(fields);
      await host.local('get', thing(undefined, { metadata: { ticket: 7 } }));
      expect(host.read('seen')).toBe(seen);
    }
  });

  it('goes to variables, which hold nothing nested', async () => {
    const host = hostWith({
      get: sh('echo "$text|$list|$flag|${none-unset}" >seen; echo {}', { input: 'env' }),
    });
    await host.local('get', thing({ text: '$(id) "x"', list: ['a', 2], flag: true, none: null }));
    expect(host.read('seen')).toBe('$(id) "x"|a,2|true|unset\n');
    expect((await host.local('get', thing({ nested: {} }))).errors[0]).toContain(
      '"nested" cannot be passed',
    );
  });

  it('goes to arguments, and is left out when empty unless mandatory', async () => {
    const args = [
      { jsonInputArg: '-a' },
      { jsonInputArg: '-b', mandatory: true },
      { resourceTypeArg: '-t' },
      { resourceVersionArg: '-v' },
    ];
    const host = hostWith({
      get: sh('printf "<%s>" "$@" >seen; echo {}', { input: undefined, args }),
    });
    await host.local('get', thing({ a: 1 }));
    expect(host.read('seen')).toBe('<-a><{"a":1}><-b><{"a":1}><-t><Test/Thing><-v><1.0.0>');
    await host.local('get', thing());
    expect(host.read('seen')).toBe('<-b><><-t><Test/Thing><-v><1.0.0>');
  });

  it.each([
    [{}, '{"pw":{"secureString":"hunter2"}}'],
    [{ type: 'string' }, '{"pw":"hunter2"}'],
  ])(
    'holds a secret in the form that the schema %j takes, and no result shows it',
    async (pw, sent) => {
      const host = hostWith({ get: sh('tee seen'), schema: { embedded: { properties: { pw } } } });
      const { replies, statuses } = await host.push('check', thing({ pw: "[secret('PW')]" }), {
        secrets: { PW: 'hunter2' },
      });
      expect([host.read('seen'), ...statuses]).toEqual([sent, 't compliant']);
      expect(JSON.stringify(replies)).not.toContain('hunter2');
    },
  );

  it.each([
    [true, '{"a":1,"_metadata":{"team":"web"}}'],
    [false, '{"a":1}'],
  ])('carries metadata if the schema allows it: %s', async (additionalProperties, sent) => {
    const host = hostWith({
      get: sh('cat >seen; echo {}'),
      schema: { embedded: { properties: { a: {} }, additionalProperties } },
    });
    await host.local(
      'get',
      thing({ a: 1 }, { metadata: { team: 'web', Mooring: { timeout: 30 } } }),
    );
    expect(host.read('seen')).toBe(sent);
  });
});

describe('validation', () => {
  it.each([
    ['http://json-schema.org/draft-07/schema#', { items: [{ type: 'string' }] }],
    ['https://json-schema.org/draft/2020-12/schema', { prefixItems: [{ type: 'string' }] }],
  ])('follows %s', async ($schema, pair) => {
    const properties = {
      pair,
      _exist: { $ref: 'https://example.org/exist.json' },
      word: { pattern: '(?i)^a\\-b$' },
    };
    const host = hostWith({
      get: sh('cat'),
      schema: { embedded: { $schema, properties, additionalProperties: false } },
    });
    expect(
      (await host.local('get', thing({ pair: ['a'], _exist: true, word: 'A-B' }))).errors,
    ).toEqual([]);
    const [error] = (await host.local('get', thing({ pair: [1], wrod: '' }))).errors;
    expect(error).toContain('"pair[0]" must be a string');
    expect(error).toContain('Did you mean "word"?');
  });

  it('can be a command', async () => {
    const validate = sh(
      `grep -q good && ${prints({ valid: true })} || ${prints({ valid: false, reason: 'Not good.' })}`,
    );
    const host = hostWith({ ...STORED, validate, schema: undefined });
    expect((await host.local('get', thing({ a: 'good' }))).errors).toEqual([]);
    expect((await host.local('get', thing({ a: 'bad' }))).errors[0]).toContain(
      'refuses the properties: Not good.',
    );
  });

  it('covers the output, and needs a schema or a command', async () => {
    const strict = hostWith({
      ...STORED,
      schema: { embedded: { properties: { size: { type: 'string' } } } },
    });
    expect((await strict.local('get', thing())).errors[0]).toContain(
      'its own schema refuses. "size" must be a string',
    );
    expect(
      (await hostWith({ ...STORED, schema: undefined }).local('get', thing())).errors[0],
    ).toContain('neither a schema');
  });
});

describe('test', () => {
  it.each([
    ['an empty diff', 'state', [{ size: 2 }], 'compliant', []],
    ['a verdict over a diff', 'state', [{ size: 1, _inDesiredState: true }], 'compliant', []],
    [
      'a verdict over no diff',
      'state',
      [{ size: 2, _inDesiredState: false }],
      'drifted',
      ['_inDesiredState'],
    ],
    ['its own list', 'stateAndDiff', [{ size: 2, other: 1 }, ['other']], 'drifted', ['other']],
    ['its own empty list', 'stateAndDiff', [{ size: 1 }, []], 'compliant', []],
    ['get, without a return', undefined, ['ignored'], 'drifted', ['size']],
  ])('goes by %s', async (_, returns, printed, status, properties) => {
    const host = hostWith({ ...STORED, test: sh(prints(...printed), { return: returns }) });
    const { results } = await host.push('check', thing({ size: 2 }));
    expect(results).toMatchObject([
      { status, differences: properties.map((property) => ({ property })) },
    ]);
  });
});

describe('set', () => {
  it('tests first, and stops when compliant', async () => {
    const host = hostWith(STORED);
    const { results } = await host.local('apply', thing({ size: 2 }));
    expect(results).toEqual([
      { beforeState: { size: 1 }, afterState: { size: 2 }, changedProperties: ['size'] },
    ]);
    expect((await host.local('apply', thing({ size: 2 }))).results[0].changedProperties).toBeNull();
    expect(host.calls()).toBe('get get set get get');
  });

  it('leaves the test to a resource that has its own, and takes its list of changes', async () => {
    const set = sh(`echo set >>calls; ${prints({ size: 1 }, ['said'])}`, {
      implementsPretest: true,
      return: 'stateAndDiff',
    });
    const host = hostWith({ ...STORED, set });
    expect((await host.local('apply', thing({ size: 1 }))).results[0].changedProperties).toEqual([
      'said',
    ]);
    expect(host.calls()).toBe('get set');
  });

  it('is verified in a fleet run', async () => {
    const lying = hostWith({ ...STORED, set: sh('cat', { return: 'state' }) });
    expect((await lying.push('apply', thing({ size: 2 }))).results).toMatchObject([
      { status: 'failed', changes: [] },
    ]);
    const { results } = await hostWith(STORED).push('apply', thing({ size: 2 }));
    expect(results).toMatchObject([
      { status: 'changed', changes: [{ property: 'size', before: 1, after: 2 }] },
    ]);
  });

  it('cannot mend one property of several', async () => {
    const host = hostWith(STORED);
    const filter = [{ name: 't', properties: ['size'] }];
    expect(
      (await host.push('apply', thing({ size: 2, colour: 'red' }), { only: filter })).results[0]!
        .error,
    ).toContain('one property alone');
    expect(
      (await host.push('apply', thing({ size: 2, colour: 'red' }), { leave: filter })).statuses,
    ).toEqual(['t drifted']);
    expect(host.calls()).not.toContain('set');
  });

  it('removes with delete, or with a set that handles it, and otherwise fails', async () => {
    const gone = thing({ _exist: false });
    const deleting = hostWith({
      ...STORED,
      delete: sh(`echo delete >>calls; ${prints({ _exist: false })} >now`),
    });
    await deleting.local('apply', gone);
    expect(deleting.calls()).toBe('get get delete get');
    const handling = hostWith({ ...STORED, set: { ...STORED.set, handlesExist: true } });
    expect((await handling.push('apply', gone)).statuses).toEqual(['t changed']);
    expect((await hostWith(STORED).local('apply', gone)).errors[0]).toContain(
      'cannot remove anything',
    );
  });

  it('passes on metadata and the need for a restart', async () => {
    const _restartRequired = [{ service: 'web' }];
    const state = {
      size: 2,
      _restartRequired,
      _metadata: { ticket: 7, 'Microsoft.DSC': { fake: 1 } },
    };
    const host = hostWith({ ...STORED, set: sh(prints(state), { return: 'state' }) });
    const asks = echo(
      'asks',
      "[and(restartRequired('service', 'web'), stateChanged(resourceId('Test/Thing', 't')))]",
    );
    const { entries } = await host.local('apply', [...thing({ size: 2 }), asks]);
    expect(entries[0].result.afterState).toEqual({ size: 2, _restartRequired });
    expect(entries[0].metadata).toEqual({
      ticket: 7,
      'Microsoft.DSC': { duration: expect.any(String) },
    });
    expect(entries[0].executionInformation.restartRequired).toEqual(_restartRequired);
    expect(entries[1].result.afterState).toEqual({ output: true });
  });
});

describe('what-if', () => {
  const byArgument = sh(`[ "$1" = -w ] && ${prints({ size: 7 })}`, {
    args: [{ whatIfArg: '-w' }],
    whatIfReturns: 'state',
  });
  const whatIf = sh(prints({ size: 8 }), { return: 'state' });

  it.each([
    ['an argument', { set: byArgument, whatIf }, 7],
    ['a command', { whatIf }, 8],
    ['the test', {}, 2],
  ])('comes from %s, and changes nothing', async (_, fields, size) => {
    const host = hostWith({ ...STORED, ...fields });
    const { results } = await host.local('preview', thing({ size: 2 }));
    expect(results).toEqual([
      { beforeState: { size: 1 }, afterState: { size }, changedProperties: ['size'] },
    ]);
    expect(host.calls()).not.toContain('set');
  });

  it('passes on what a delete says that it would do', async () => {
    const said = prints({ _metadata: { whatIf: ['Would remove it'] } });
    const host = hostWith({ ...STORED, delete: sh(said, { args: [{ whatIfArg: '-w' }] }) });
    const { entries } = await host.local('preview', thing({ _exist: false }));
    expect(entries[0].executionInformation.whatIf).toEqual(['Would remove it']);
  });

  it('never runs a delete that cannot pretend', async () => {
    const host = hostWith({ ...STORED, delete: sh('echo delete >>calls') });
    expect((await host.push('preview', thing({ _exist: false }))).results[0]!.changes).toEqual([
      { property: '_exist', before: true, after: false },
    ]);
    expect(host.calls()).not.toContain('delete');
  });
});

describe('a faulty resource fails alone, with its stderr, when it', () => {
  it.each([
    ['exits with a known code', 'exit 3', 'exit code 3: Out of paper.'],
    ['crashes', 'kill -SEGV $$', 'exit code 139'],
    ['hangs', 'sleep 600', 'timed out'],
    ['floods', 'sleep 0.1; yes', 'printed more than 100000 bytes'],
    ['prints text', 'echo {}; echo Done', 'not JSON, on line 2'],
    ['prints nothing', 'true', 'printed nothing'],
    ['prints no object', 'echo 5', 'must print a JSON object'],
  ])('%s', async (fault, script, message) => {
    const host = hostWith({
      get: sh(`echo last words >&2; ${script}`),
      exitCodes: { 3: 'Out of paper' },
    });
    const limits = { operationOutputBytes: 100_000, readSeconds: fault === 'hangs' ? 2 : 60 };
    const { results } = await host.push('check', [...thing(), echo('next', 1)], { limits });
    expect(results).toMatchObject([
      { error: expect.stringContaining(message) },
      { status: 'compliant' },
    ]);
    expect(results[0]!.error).toContain('last words');
  });
});

it('quotes the end of a long stderr', async () => {
  const host = hostWith({ get: sh('seq -f %0999g 1 600 >&2; echo the cause >&2; exit 1') });
  expect((await host.local('get', thing())).errors[0]).toMatch(/600\nthe cause$/);
});

it.each([
  ['utf-8', true],
  ['utf-16le', true],
  ['windows-1252', false],
] as const)('reads a state printed in %s', async (encoding, hasBom) => {
  const host = hostWith(STORED);
  writeFileSync(host.path('now'), encodeText({ text: '{"name":"café"}\r\n', encoding, hasBom }));
  expect((await host.local('get', thing())).results).toEqual([{ actualState: { name: 'café' } }]);
});

it.each([
  ['#!/bin/sh\r\necho {}\r\n', 0o755, 'has Windows line endings'],
  ['#!/bin/sh\necho {}\n', 0o644, 'is not executable. Run chmod +x'],
])('says what keeps the script %j from running', async (script, mode, advice) => {
  const host = hostWith({ get: { executable: 'thing.sh' } });
  writeFileSync(host.path('thing.sh'), script, { mode });
  expect((await host.local('get', thing())).errors[0]).toContain(advice);
});

it('logs stderr by level, and an error logged is no failure', async () => {
  const lines = [
    { error: 'one' },
    { level: 'WARN', fields: { message: 'two' } },
    { level: 'Information', message: 'three' },
    { trace: 'four' },
  ];
  const host = hostWith({ get: sh(`${prints(...lines)} >&2; echo {}`) });
  expect((await host.local('get', thing())).logs).toEqual([
    'error Test/Thing: one',
    'warn Test/Thing: two',
    'info Test/Thing: three',
    'trace Test/Thing: four',
  ]);
  expect((await host.push('check', thing())).results).toMatchObject([
    { status: 'compliant', notes: ['one', 'two', 'three'] },
  ]);
});

it('runs the draft form, with its defaults and its arguments', async () => {
  const host = testHost();
  host.write('now', { size: 1 });
  host.write('old.resource.json', {
    manifestVersion: '1.0',
    type: 'Test/Thing',
    version: '0.1.0',
    get: sh('cat >seen; cat now', { input: undefined }),
    set: sh(`printf '{"size":%s}' "$2" | tee now; [ "$1" = --size ]`, {
      input: 'args',
      preTest: true,
    }),
    schema: { url: 'https://example.org/schema.json' },
  });
  expect((await host.push('apply', thing({ size: 2, _hint: 'x' }))).statuses).toEqual([
    't changed',
  ]);
  expect([host.read('seen'), host.read('now')]).toEqual(['{"size":2,"_hint":"x"}', '{"size":2}']);
});
