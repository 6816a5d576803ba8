import { describe, expect, it } from 'vitest';
import { versionMatches } from '@/lib/engine/resources/dsc/os-info';
import { after, documentText, echo, file, group, instance } from '@/lib/engine/testing/documents';
import { testHost } from '@/lib/engine/testing/test-host';

const include = (properties: object) => instance('Microsoft.DSC/Include', 'included', properties);

describe('Group', () => {
  it('reports each child by itself, and can be fixed whole or in part', async () => {
    const host = testHost();
    const child = (name: string) => file(name, { path: host.path(name) });
    const document = [group('outer', [child('a'), group('inner', [child('b'), child('c')])])];
    expect((await host.push('check', document)).statuses).toEqual([
      'outer/a drifted',
      'outer/inner/b drifted',
      'outer/inner/c drifted',
    ]);
    const one = await host.push('apply', document, {
      only: [{ name: 'b', parents: ['outer', 'inner'] }],
    });
    expect(one.statuses).toEqual(['outer/inner/b changed']);
    const inner = await host.push('apply', document, { only: [{ name: 'inner' }] });
    expect(inner.statuses).toEqual(['outer/inner/b compliant', 'outer/inner/c changed']);
    expect(host.has('a')).toBe(false);
  });

  it('has a scope of its own, and holds up its dependents when a child fails', async () => {
    const inner = group('g', [echo('child', "[variables('outer')]")]);
    const document = { variables: { outer: 1 }, resources: [inner, echo('next', 1, after(inner))] };
    expect((await testHost().push('check', document)).statuses).toEqual([
      'g/child failed',
      'next skipped',
    ]);
  });

  it("gives dsc's shapes, with a verdict that follows the children", async () => {
    const host = testHost();
    const document = [group('g', [echo('e', 1)])];
    expect((await host.local('get', document)).results).toMatchObject([
      [{ name: 'e', result: { actualState: { output: 1 } } }],
    ]);
    expect((await host.local('check', document)).results).toMatchObject([
      { inDesiredState: true, actualState: [{ name: 'e' }] },
    ]);
    expect((await host.local('apply', document)).results).toMatchObject([
      {
        beforeState: [{ result: { actualState: {} } }],
        afterState: [{ result: { changedProperties: null } }],
        changedProperties: [],
      },
    ]);
  });
});

describe('Assertion', () => {
  it('never changes its children, and stops what follows, also in a filtered run', async () => {
    const host = testHost();
    const guard = instance('Microsoft.DSC/Assertion', 'guard', {
      resources: [file('marker', { path: host.path('marker') })],
    });
    const document = [guard, file('work', { path: host.path('work') })];
    expect((await host.push('apply', document)).statuses).toEqual([
      'guard/marker drifted',
      'guard failed',
      'work skipped',
    ]);
    expect((await host.push('apply', document, { only: [{ name: 'work' }] })).statuses).toEqual([
      'guard failed',
      'work skipped',
    ]);
    expect([host.has('marker'), host.has('work')]).toEqual([false, false]);

    host.write('marker', '');
    expect((await host.push('apply', document, { only: [{ name: 'work' }] })).statuses).toEqual([
      'work changed',
    ]);
  });
});

describe('Include', () => {
  it('runs a file with its parameters, and says where that file is wrong', async () => {
    const host = testHost();
    host.write(
      'parts/inner.json',
      documentText({
        parameters: { p: { type: 'int' } },
        resources: [echo('e', "[parameters('p')]"), echo('bad', '[nope()]')],
      }),
    );
    const { results, errors } = await host.local('get', [
      include({ configurationFile: 'parts/inner.json', parametersContent: 'parameters: { p: 5 }' }),
    ]);
    expect(results).toMatchObject([[{ result: { actualState: { output: 5 } } }]]);
    expect(errors).toEqual([
      expect.stringMatching(/parts\/inner.json:20:9: Unknown function nope/),
    ]);
  });

  it.each([
    [{ configurationFile: '../x.yaml' }, 'must not hold ".."'],
    [{ configurationFile: 'missing.yaml' }, 'There is no such file.'],
    [{ configurationFile: 'self.json' }, 'Does a file include itself?'],
    [{}, 'Give exactly one of "configurationFile" or "configurationContent".'],
  ])('refuses %j', async (properties, message) => {
    const host = testHost();
    host.write('self.json', documentText([include({ configurationFile: 'self.json' })]));
    expect((await host.local('get', [include(properties)])).errors).toEqual([
      expect.stringContaining(message),
    ]);
  });
});

describe('the other resources of dsc', () => {
  it('OSInfo tests, and cannot set', async () => {
    const windows = [instance('Microsoft/OSInfo', 'os', { family: 'Windows' })];
    expect((await testHost().push('check', windows)).results[0]!.differences).toMatchObject([
      { property: 'family', expected: 'Windows' },
    ]);
    expect((await testHost().push('apply', windows)).results[0]!.error).toContain('but not set');
    expect(
      ['>=9', '22.4.0', '< 22.10', '>22.04', '12'].map((wanted) => versionMatches('22.04', wanted)),
    ).toEqual([true, true, true, false, false]);
  });

  it('RunCommandOnSet runs at every apply and at no other time', async () => {
    const host = testHost();
    const command = (script: string, exitCode = 0) => [
      instance('Microsoft.DSC.Transitional/RunCommandOnSet', 'c', {
        executable: 'sh',
        arguments: ['-c', script],
        exitCode,
      }),
    ];
    const append = command(`echo ran >>${host.path('log')}`);
    for (const operation of ['check', 'preview', 'apply', 'apply'] as const)
      await host.push(operation, append);
    expect(host.read('log')).toBe('ran\nran\n');
    expect((await host.push('apply', command('exit 3', 3))).statuses).toEqual(['c changed']);
    expect((await host.push('apply', command('echo no >&2; exit 3'))).results[0]!.error).toBe(
      'sh failed with exit code 3: no',
    );
  });
});
