import { describe, expect, it } from 'vitest';
import { instance } from '@/lib/engine/testing/documents';
import { type TestHost, testHost } from '@/lib/engine/testing/test-host';
import { manifest, prints, sh } from './testing/resources';

const TYPE = 'Module/Thing';
const thing = (more?: object) => [instance(TYPE, 't', { size: 2 }, more)];

function addAdapter(host: TestHost, name: string, inputKind: string, fields: object) {
  host.write('listed', {
    type: TYPE,
    kind: 'Resource',
    version: '1.0',
    path: host.folder + '/module',
    description: null,
  });
  const adapter = { inputKind, list: sh('echo list >>lists; cat listed') };
  host.write(
    `${name}.dsc.resource.json`,
    manifest(`Test/${name}`, { kind: 'adapter', adapter, ...fields }),
  );
}

describe('a single adapter', () => {
  const get = sh(`printf '%s ' "$@" >seen; cat >>seen; ${prints({ size: 1 })}`, {
    args: [
      { resourceTypeArg: '-t' },
      { resourcePathArg: '-p', includeQuotes: true },
      { adaptedContentArg: '-c' },
    ],
  });

  it('gets the properties and the type, and is listed again only when the module changes', async () => {
    const host = testHost();
    host.write('module', 'one');
    addAdapter(host, 'Single', 'single', { get });
    const { results } = await host.push('check', thing());
    expect(results).toMatchObject([
      { type: TYPE, differences: [{ property: 'size', expected: 2, actual: 1 }] },
    ]);
    expect(host.read('seen')).toBe(`-t ${TYPE} -p "${host.path('module')}" {"size":2}`);
    await host.push('check', thing());
    expect(host.read('lists')).toBe('list\n');
    host.write('module', 'two');
    await host.push('check', thing());
    expect(host.read('lists')).toBe('list\nlist\n');
  });

  it('serves a resource with a manifest of its own, without a list', async () => {
    const host = testHost();
    const schema = { properties: { size: { maximum: 2 } } };
    host.write('a.dsc.adaptedresource.json', {
      $schema: 'any',
      type: TYPE,
      version: '1.0.0',
      requireAdapter: 'Test/Single',
      content: { key: 1 },
      schema,
    });
    expect((await host.local('get', thing())).errors[0]).toContain('needs the adapter Test/Single');
    addAdapter(host, 'Single', 'single', { get });
    await host.local('get', thing());
    expect(host.read('seen')).toContain('-c {"key":1} {"size":2}');
    expect(host.has('lists')).toBe(false);
    expect((await host.local('get', [instance(TYPE, 't', { size: 3 })])).errors[0]).toContain(
      '"size" must be <= 2',
    );
  });

  it('is chosen by requireAdapter', async () => {
    const host = testHost();
    for (const name of ['A', 'B']) addAdapter(host, name, 'single', { get: sh(prints({ name })) });
    const { results } = await host.local(
      'get',
      thing({ directives: { requireAdapter: 'Test/B' } }),
    );
    expect(results).toEqual([{ actualState: { name: 'B' } }]);
  });
});

describe.each([
  [
    'full',
    (children: object[]) =>
      JSON.stringify({
        resources: children,
        metadata: { 'Microsoft.DSC': { context: 'configuration' } },
      }),
    (children: object[]) => [{ result: children }],
  ],
  [
    'sequence',
    (children: object[]) => children.map((child) => `${JSON.stringify(child)}\n`).join(''),
    (children: object[]) => children,
  ],
])('a %s adapter', (inputKind, input, output) => {
  const child = (name: string, size: number) => ({ name, type: TYPE, properties: { size } });

  function hostWith(before: object[], after: object[]) {
    const host = testHost();
    const get = sh(
      `cat >seen; if [ -e done ]; then ${prints(...output(after))}; else ${prints(...output(before))}; fi`,
    );
    addAdapter(host, 'Adapter', inputKind, { get, set: sh('touch done'), schema: undefined });
    return host;
  }

  it('gets one instance wrapped, and its answer is unwrapped', async () => {
    const host = hostWith([child('t', 1)], [child('t', 2)]);
    const { results } = await host.local('apply', thing());
    expect(results).toEqual([
      { beforeState: { size: 1 }, afterState: { size: 2 }, changedProperties: ['size'] },
    ]);
    expect(host.read('seen')).toBe(input([child('t', 2)]));
  });

  it('can be written around its instances, whose drift shows one by one', async () => {
    const resources = [child('a', 1), child('b', 2)];
    const host = hostWith([child('b', 5), child('a', 1)], resources);
    const document = [instance('Test/Adapter', 'all', { resources })];
    expect((await host.push('check', document)).results[0]!.differences).toEqual([
      { property: 'b.size', expected: 2, actual: 5 },
    ]);
    expect(host.read('seen')).toBe(input(resources));
    expect((await host.push('apply', document)).results).toMatchObject([
      { status: 'changed', changes: [{ property: 'b.size', before: 5, after: 2 }] },
    ]);
  });
});

it('hands a group its document as written', async () => {
  const host = testHost();
  const answer = [{ name: 'child', type: TYPE, result: { actualState: { size: 1 } } }];
  host.write(
    'a.dsc.resource.json',
    manifest('Test/Group', { kind: 'group', get: sh(`cat >seen; ${prints(answer)}`) }),
  );
  const properties = { resources: [instance(TYPE, 'child', { size: '[add(1, 1)]' })] };
  expect((await host.local('get', [instance('Test/Group', 'g', properties)])).results).toEqual([
    answer,
  ]);
  expect(host.read('seen')).toBe(JSON.stringify(properties));
});

it("validates and compares the children of a draft's group", async () => {
  const host = testHost();
  const child = (size: number) => instance(TYPE, 'child', { size });
  host.write('old.resource.json', {
    manifestVersion: '1.0',
    type: 'Test/Group',
    version: '1.0.0',
    get: sh(prints({ resources: [child(1)] })),
    validate: sh(`cat >seen; ${prints({ valid: true })}`),
    schema: { embedded: { type: 'object' } },
  });
  const { results } = await host.push('check', [
    instance('Test/Group', 'g', { resources: [child(2)] }),
  ]);
  expect(results[0]!.differences).toEqual([{ property: 'child.size', expected: 2, actual: 1 }]);
  expect(host.has('seen')).toBe(true);
});
