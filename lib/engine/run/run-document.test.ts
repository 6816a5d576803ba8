import { chmodSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { after, echo, file, group, instance } from '@/lib/engine/testing/documents';
import { testHost } from '@/lib/engine/testing/test-host';

const ECHO = 'Microsoft.DSC.Debug/Echo';
const script = (name: string, properties: object, more?: object) =>
  instance('Mooring/Script', name, properties, more);
const modeOf = (path: string) => (statSync(path).mode & 0o777).toString(8);

describe('a built-in', () => {
  it('is checked and previewed without a change, then changed once', async () => {
    const host = testHost();
    const document = [file('motd', { path: host.write('motd', 'old'), content: 'new' })];

    const [checked] = (await host.push('check', document)).results;
    expect(checked).toMatchObject({ status: 'drifted', identity: host.path('motd'), changes: [] });
    expect(checked!.differences).toEqual([{ property: 'content', expected: 'new', actual: 'old' }]);
    const changes = [{ property: 'content', before: 'old', after: 'new' }];
    expect((await host.push('preview', document)).results).toMatchObject([
      { status: 'drifted', changes },
    ]);
    expect(host.read('motd')).toBe('old');

    const applied = await host.push('apply', document);
    expect(applied.replies[0]).toMatchObject({ kind: 'changing', instance: { name: 'motd' } });
    expect(applied.results).toMatchObject([{ status: 'changed', differences: [], changes }]);
    expect(host.read('motd')).toBe('new');
    expect((await host.push('apply', document)).statuses).toEqual(['motd compliant']);
  });

  it('gets the digits that were typed, also through a variable', async () => {
    const host = testHost();
    const document = `$schema: any
variables: { version: 1.10 }
resources:
- { name: a, type: Mooring/File, properties: { path: ${host.path('a')}, mode: 640, content: "[variables('version')]" } }
- { name: b, type: Mooring/File, properties: { path: ${host.path('b')}, mode: 0600 } }`;
    await host.push('apply', document);
    expect([host.read('a'), modeOf(host.path('a')), modeOf(host.path('b'))]).toEqual([
      '1.10',
      '640',
      '600',
    ]);
  });

  it('has failed if it still differs after a change that claimed success', async () => {
    const { results } = await testHost().push('apply', [
      script('lie', { testScript: 'false', setScript: 'true' }),
    ]);
    expect(results).toMatchObject([
      { status: 'failed', error: expect.stringContaining('still differs') },
    ]);
  });

  it('is stopped at its deadline', async () => {
    const slow = script(
      'slow',
      { testScript: 'sleep 600' },
      { metadata: { Mooring: { timeout: 0.2 } } },
    );
    const { results } = await testHost().push('check', [slow, echo('next', 1)]);
    expect(results).toMatchObject([
      { error: expect.stringContaining('timed out after 0.2 s') },
      { status: 'compliant' },
    ]);
  });
});

describe('a document', () => {
  it('runs dependencies first, however far back they lie', async () => {
    const [a, b, c] = [echo('a', 1), echo('b', 1), echo('c', 1)];
    const { results } = await testHost().push('check', [
      { ...a, ...after(b) },
      { ...b, ...after(c) },
      c,
    ]);
    expect(results.map(({ name }) => name)).toEqual(['c', 'b', 'a']);
  });

  it('lets an instance fail alone, and skips those that depend on it', async () => {
    const broken = file('broken', { path: '/x', contnet: '' });
    const child = echo('child', 1, after(broken));
    const { statuses, results } = await testHost().push('check', [
      broken,
      child,
      echo('grandchild', 1, after(child)),
      echo('other', 1),
    ]);
    expect(statuses).toEqual([
      'broken failed',
      'child skipped',
      'grandchild skipped',
      'other compliant',
    ]);
    expect(results[0]!.error).toBe('doc:9:9: Unknown property "contnet". Did you mean "content"?');
    expect(results[1]!.error).toBe('It depends on Mooring/File "broken", which failed.');
  });

  it('expands loops, drops false conditions and passes on state', async () => {
    const { results } = await testHost().local('get', [
      echo("[format('n{0}', copyIndex(1))]", '[mul(copyIndex(), 10)]', {
        copy: { name: 'loop', count: 2 },
      }),
      echo('never', '[div(1, 0)]', { condition: '[false()]' }),
      echo('last', `[reference(resourceId('${ECHO}', 'n2')).output]`, after(echo('never', 0))),
    ]);
    expect(results).toEqual([0, 10, 10].map((output) => ({ actualState: { output } })));
  });

  it.each([
    [
      [echo('a', 1, after(echo('b', 1))), echo('b', 1, after(echo('a', 1)))],
      `cycle: ${ECHO} "a" -> ${ECHO} "b" -> ${ECHO} "a".`,
    ],
    [[echo('web', 1), echo('b', 1, after(echo('wbe', 1)))], `Did you mean ${ECHO} "web"?`],
    [[echo('a', 1), echo('a', 2)], 'is declared twice'],
    [[echo('a', 1, { dependOn: [] })], 'Did you mean "dependsOn"?'],
    [[echo('a', 1, { copy: { name: 'c', count: 2_000_000_000 } })], 'MOORING_LIMIT_INSTANCES'],
    [
      [
        group('[string(copyIndex())]', [echo('a', 1, { copy: { name: 'c', count: 200 } })], {
          copy: { name: 'g', count: 200 },
        }),
      ],
      'MOORING_LIMIT_INSTANCES',
    ],
    [{ directives: { version: '>=99' }, resources: [] }, 'needs DSC >=99'],
  ])('is refused as a whole for fault %#', async (document, message) => {
    const { error, results } = await testHost().push('apply', document);
    expect(error).toContain(message);
    expect(error).toMatch(/^doc:\d+:\d+: /);
    expect(results).toEqual([]);
  });

  it('holds an instance to its security context', async () => {
    const wanting = (securityContext: string) =>
      echo(securityContext, 1, { directives: { securityContext } });
    const { results } = await testHost().push('check', [
      wanting('elevated'),
      wanting('restricted'),
    ]);
    const refused = results.filter(({ status }) => status === 'failed').map(({ name }) => name);
    expect(refused).toEqual([process.geteuid?.() === 0 ? 'restricted' : 'elevated']);
  });
});

describe('parameters', () => {
  const withParameter = (definition: object) => ({
    parameters: { p: definition },
    resources: [echo('e', "[parameters('p')]")],
  });

  it.each([
    [{ type: 'int', minValue: 2 }, 1, 'at least 2'],
    [{ type: 'int', maxValue: 2 }, 3, 'at most 2'],
    [{ type: 'int' }, 1.5, 'not a decimal number'],
    [{ type: 'int' }, '1', 'must be an integer, not a string'],
    [{ type: 'string', maxLength: 1 }, 'é', 'at most 1 bytes'],
    [{ type: 'array', minLength: 2 }, [1], 'at least 2 items'],
    [{ type: 'string', allowedValues: ['a'] }, 'A', 'one of "a"'],
    [{ type: 'secureObject' }, 'x', 'must be an object'],
  ])('%j refuses %j', async (definition, p, message) => {
    await expect(testHost().local('get', withParameter(definition), { p })).rejects.toThrow(
      message,
    );
    await expect(
      testHost().local('get', withParameter({ ...definition, defaultValue: p })),
    ).rejects.toThrow(message);
  });

  it('takes host data typed as text, and ignores what it does not declare', async () => {
    const { results } = await testHost().push('check', withParameter({ type: 'int' }), {
      parameters: { p: '80', other: 1 },
    });
    expect(results[0]!.declared).toEqual({ output: 80 });
    await expect(testHost().local('get', withParameter({ type: 'int' }), { q: 1 })).rejects.toThrow(
      'no parameter "q"',
    );
  });

  it('fails only the instances that read one without a value', async () => {
    const document = withParameter({ type: 'string' });
    document.resources.push(echo('other', 1));
    expect((await testHost().push('check', document)).statuses).toEqual([
      'e failed',
      'other compliant',
    ]);
  });
});

describe('filters', () => {
  it('run only what they name, but read what that refers to', async () => {
    const host = testHost();
    const source = file('source', { path: host.write('source', 'found'), content: 'declared' });
    const content = "[reference(resourceId('Mooring/File', 'source')).content]";
    const document = [
      source,
      group('g', [echo('e', 1)]),
      file('copy', { path: host.path('copy'), content }, after(source)),
    ];
    expect((await host.push('apply', document, { only: [{ name: 'copy' }] })).statuses).toEqual([
      'copy changed',
    ]);
    expect([host.read('source'), host.read('copy')]).toEqual(['found', 'found']);
  });

  it.each(['only', 'leave'] as const)(
    'mend one property and not the other, with %s',
    async (filter) => {
      const host = testHost();
      chmodSync(host.write('f', 'old'), 0o644);
      const document = [file('f', { path: host.path('f'), content: 'new', mode: '0600' })];
      const properties = [filter === 'only' ? 'mode' : 'content'];
      const { results } = await host.push('apply', document, {
        [filter]: [{ name: 'f', properties }],
      });
      expect(results).toMatchObject([
        {
          status: 'changed',
          changes: [{ property: 'mode' }],
          differences: [{ property: 'content' }],
        },
      ]);
      expect([host.read('f'), modeOf(host.path('f'))]).toEqual(['old', '600']);
    },
  );

  it('keep a failure in the way of its dependents, across what they leave out', async () => {
    const holder = group('holder', [echo('broken', '[div(1, 0)]')]);
    const between = echo('between', 1, after(holder));
    const only = [{ name: 'broken' }, { name: 'last' }];
    const { statuses } = await testHost().push(
      'apply',
      [holder, between, echo('last', 1, after(between))],
      { only },
    );
    expect(statuses).toEqual(['holder/broken failed', 'last skipped']);
  });

  it('leave an instance alone without holding up its dependents', async () => {
    const host = testHost();
    const waived = file('waived', { path: host.path('waived') });
    const { statuses } = await host.push(
      'apply',
      [waived, file('next', { path: host.path('next') }, after(waived))],
      { leave: [{ name: 'waived' }] },
    );
    expect(statuses).toEqual(['waived drifted', 'next changed']);
    expect(host.has('waived')).toBe(false);
  });
});

describe('a sandbox', () => {
  it('writes under its root, and refuses whatever could reach beyond it', async () => {
    const host = testHost({ sandbox: true });
    const { statuses, results } = await host.push('apply', [
      file('inside', { path: '/etc/motd', content: 'hi' }),
      script('script', { testScript: `touch ${host.path('ran')}` }),
      instance('Microsoft.DSC.Transitional/RunCommandOnSet', 'command', {
        executable: 'touch',
        arguments: [host.path('ran')],
      }),
      instance('Some/Program', 'program'),
      echo('environment', "[envvar('PATH')]"),
    ]);
    expect(statuses[0]).toBe('inside changed');
    expect([host.read('etc/motd'), host.has('ran')]).toEqual(['hi', false]);
    expect(results.slice(1).map(({ error }) => error)).toEqual(
      Array(4).fill(expect.stringContaining('sandbox')),
    );
  });
});
