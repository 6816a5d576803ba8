import { expect, it } from 'vitest';
import { testFleet } from '@/lib/fleet/testing';

const SCRIPT = `Configuration Shop {
  Node $AllNodes.NodeName {
    LocalConfigurationManager { ConfigurationMode = 'ApplyAndAutoCorrect'; RebootNodeIfNeeded = $true }
    nxFile Settings { DestinationPath = '/etc/shop.ini'; Contents = "port=$($Node.Port) key=$($Node.DbPassword)" }
  }
}`;
const DATA = `@{ AllNodes = @(
  @{ NodeName = '*'; Port = 80; DbPassword = 'hunter-22' }
  @{ NodeName = 'web-1'; Role = 'Web' }
  @{ NodeName = 'web-2'; Role = 'Web' }
  @{ NodeName = 'db-1'; Port = 5432 }
) }`;
const filesOf = (script = SCRIPT) => [
  { name: 'shop.ps1', text: script },
  { name: 'shop.psd1', text: DATA },
];

async function stored({ api }: Awaited<ReturnType<typeof testFleet>>) {
  const lists = [
    await api.configurations.list(),
    (await api.hosts.list({})).items,
    await api.secrets.list(),
    await api.credentials.list(),
  ];
  return lists.flat().map(({ name }) => name);
}

it('creates configurations, hosts, secrets and assignments, just as its dry run says', async () => {
  const site = await testFleet({ worker: false });
  const { api } = site;
  const preview = await api.imports.classic({ files: filesOf(), dryRun: true });
  expect(await stored(site)).toEqual([]);

  const result = await api.imports.classic({ files: filesOf() });
  expect(result).toEqual({ ...preview, imported: true });
  expect(JSON.stringify(result)).not.toContain('hunter');
  expect(result.secrets).toEqual([{ name: 'DbPassword', action: 'add' }]);
  expect(result.configurations[0]!.instances).toEqual([
    { line: 3, source: { file: 'shop.ps1', line: 4 } },
  ]);
  const assignment = { mode: 'auto-correct', intervalSeconds: 1800, allowReboot: true };
  expect(await api.configurations.list()).toMatchObject([
    { name: 'Shop-db-1', assignments: [{ ...assignment, target: 'db-1', hosts: 1 }] },
    { name: 'Shop-web-1', assignments: [{ ...assignment, target: 'web-1,web-2', hosts: 2 }] },
  ]);
  const host = await api.hosts.get({ name: 'web-2' });
  expect([host.address, host.tags, host.variables]).toEqual([
    'web-2',
    ['Web'],
    { Role: 'Web', Port: 80 },
  ]);

  const again = await api.imports.classic({ files: filesOf() });
  expect(new Set([...again.configurations, ...again.hosts].map(({ action }) => action))).toEqual(
    new Set(['unchanged']),
  );
});

it('adds to a host that exists, whose document then applies with its secret', async () => {
  const { api, addHost, run } = await testFleet();
  const host = await addHost('db-1', { tags: ['old'], variables: { kept: 1 } });
  const configurations = [
    { key: 'Shop-db-1', name: 'database' },
    { key: 'Shop-web-1', target: '' },
  ];
  await api.imports.classic({ files: filesOf(), monitorOnly: true, user: 'other', configurations });

  expect(await host.detail()).toMatchObject({
    address: '127.0.0.1',
    port: host.port,
    user: 'test',
    tags: ['old'],
    variables: { kept: 1, Port: 5432 },
  });
  expect(await api.configurations.list()).toMatchObject([
    { name: 'database', assignments: [{ mode: 'monitor' }] },
    { name: 'Shop-web-1', assignments: [] },
  ]);
  await run('apply', { target: 'db-1' });
  expect(await host.read('etc/shop.ini')).toBe('port=5432 key=hunter-22');
});

it('replaces a stored secret only with a value that is given', async () => {
  const { api } = await testFleet({ worker: false });
  await api.secrets.set({ name: 'DbPassword', value: 'in use' });
  const actionWith = async (secrets: { name: string; value: string }[]) =>
    (await api.imports.classic({ files: filesOf(), secrets })).secrets[0]!.action;
  expect(await actionWith([])).toBe('keep');
  expect(await actionWith([{ name: 'DbPassword', value: 'new' }])).toBe('update');
});

it('stores nothing when anything is wrong, and blames the line of the source', async () => {
  const site = await testFleet({ worker: false });
  const errorsOf = async (input: object) => {
    const { imported, problems } = await site.api.imports.classic({ files: filesOf(), ...input });
    expect(imported).toBe(false);
    return problems
      .filter(({ severity }) => severity === 'error')
      .map(({ line, message }) => `${line}: ${message}`);
  };
  const badUser = SCRIPT.replace('nxFile', "nxUser a { UserName = 'a:b' }\nnxFile");
  expect(await errorsOf({ files: filesOf(badUser) })).toEqual([
    expect.stringMatching(/^4: "name"/),
  ]);
  expect(await errorsOf({ configurations: [{ key: 'Shop-db-1', name: 'SHOP-web-1' }] })).toEqual([
    expect.stringContaining('Two configurations'),
  ]);
  expect(
    await errorsOf({ configurations: [{ key: 'Shop-db-1', target: 'status:drifted' }] }),
  ).toEqual([expect.stringContaining('cannot select by status')]);
  expect(await stored(site)).toEqual([]);
  await expect(
    site.as('operator').imports.classic({ files: filesOf(), dryRun: true }),
  ).rejects.toThrow('admin role');
});

it('never takes localhost for a host, and assigns its document to none', async () => {
  const { api } = await testFleet({ worker: false });
  const text = "Configuration A { Node localhost { nxGroup g { GroupName = 'g' } } }";
  const result = await api.imports.classic({ files: [{ name: 'a.ps1', text }] });
  expect(result).toMatchObject({
    imported: true,
    hosts: [],
    configurations: [{ name: 'A', target: '' }],
  });
  expect((await api.configurations.get({ name: 'A' })).assignments).toEqual([]);
});
