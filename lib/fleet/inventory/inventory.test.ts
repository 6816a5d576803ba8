import { describe, expect, it } from 'vitest';
import { queueDueChecks } from '@/lib/fleet/schedule/due-checks';
import { documentOf, file, testFleet } from '@/lib/fleet/testing';
import { generateKeyPair } from '@/lib/ssh';

const FINGERPRINT = `SHA256:${'a'.repeat(43)}`;

const files = (text: string) => [{ name: 'hosts', text }];

const INI = `[web]
web[1:2] ansible_host=127.0.0.1 ansible_port=1 rack=7
[web:vars]
workers=4
[all:vars]
ansible_user=deploy
`;

describe('importing an inventory', () => {
  it('previews, imports, and then changes only what differs', async () => {
    const { api } = await testFleet({ worker: false });
    const credential = { kind: 'password', password: 'sesame' } as const;
    const input = { files: files(INI), credential, sudoPassword: 'sesame', environment: 'prod' };

    const preview = await api.inventory.import({ ...input, dryRun: true });
    expect(preview).toMatchObject({ imported: false, problems: [] });
    expect((await api.hosts.list({})).total).toBe(0);
    expect(await api.credentials.list()).toEqual([]);

    expect(await api.inventory.import(input)).toEqual({ ...preview, imported: true });
    const listed = { port: 1, user: 'deploy', tags: ['web'], status: 'unchecked' };
    expect(preview.hosts).toMatchObject([listed, listed]);
    expect((await api.hosts.list({})).items).toMatchObject([listed, listed]);

    const again = await api.inventory.import(input);
    expect(again.hosts.map(({ action }) => action)).toEqual(['unchanged', 'unchanged']);

    const { hosts } = await api.inventory.import({
      files: files('name,address,port,jump,row\nWEB1,127.0.0.1,2,gate,3\ngate,127.0.0.1,1,,'),
    });
    expect(hosts).toMatchObject([
      { name: 'gate', action: 'add', user: 'root', credential: 'imported hosts' },
      { name: 'web1', action: 'update', changes: ['port', 'jump', 'variables'] },
    ]);
    expect(await api.hosts.get({ name: 'web1' })).toMatchObject({
      ...{ user: 'deploy', tags: ['web'], environment: 'prod', jump: 'gate' },
      variables: { rack: 7, row: 3 },
    });
  });

  it('stores nothing when a row is bad, or does not fit the fleet', async () => {
    const { api } = await testFleet({ worker: false });
    await api.inventory.import({ files: files('name,address,jump\na,127.0.0.1,\nb,127.0.0.1,a') });
    const rows = [
      'ok,127.0.0.1,,',
      'c,127.0.0.1,x,',
      'd,127.0.0.1,,nowhere',
      'OK,127.0.0.1,,',
      'a,127.0.0.1,,b',
    ];
    const { imported, problems } = await api.inventory.import({
      files: files(['name,address,port,jump', ...rows].join('\n')),
    });
    expect(imported).toBe(false);
    const errors = problems.filter(({ severity }) => severity === 'error');
    expect(errors.map(({ line }) => line).sort()).toEqual([3, 4, 5, 6]);
    expect((await api.hosts.list({})).total).toBe(2);
  });

  it("gives a group's variables to documents, and refuses one that no longer fits", async () => {
    const { api, fleet, push } = await testFleet({ worker: false });
    const motd = file('motd', { content: "[string(parameters('workers'))]" });
    await push('base', documentOf([motd], { workers: { type: 'int' } }));
    await api.inventory.import({ files: files(INI) });
    const values = async () => (await fleet.db.binding.findMany()).map((each) => each.parameters);
    expect(await values()).toEqual([{ workers: 4 }, { workers: 4 }]);

    const { problems } = await api.inventory.import({ files: files(INI.replace('=4', '=many')) });
    expect(problems).toMatchObject([
      { severity: 'error', message: expect.stringContaining('web1') },
    ]);
    expect(await values()).toEqual([{ workers: 4 }, { workers: 4 }]);
  });

  it('uses the key files that it names, and never replaces a pinned host key', async () => {
    const { api } = await testFleet({ worker: false });
    const [key, other] = [generateKeyPair(''), generateKeyPair('')];
    const config = files('Host web\n  HostName 127.0.0.1\n  IdentityFile ~/.ssh/ops');
    const known = (publicKey: string) => ({ name: 'known_hosts', text: `127.0.0.1 ${publicKey}` });
    const keyFiles = { '~/.ssh/ops': key.privateKey };

    expect(
      await api.inventory.import({ files: [...config, known(key.publicKey)], keyFiles }),
    ).toMatchObject({
      keyFiles: ['~/.ssh/ops'],
      hosts: [{ credential: 'ops key', keyConfirmed: true }],
    });
    const again = await api.inventory.import({
      files: [...config, known(other.publicKey)],
      keyFiles,
    });
    expect(again.problems[0].message).toContain(`keeps its key ${key.fingerprint}`);
    expect(again.hosts[0].action).toBe('unchanged');
  });

  it('is for admins', async () => {
    const { as } = await testFleet({ worker: false });
    await expect(as('operator').inventory.import({ files: files(INI) })).rejects.toThrow('admin');
    await expect(as('operator').inventory.confirmKeys({ keys: [] })).rejects.toThrow('admin');
  });
});

describe('a host without a confirmed key', () => {
  it('does no work until its key is scanned and confirmed', async () => {
    const { api, addHost, fleet, key, push, run } = await testFleet();
    const { port } = await addHost('twin');
    const { hostKey } = await api.hosts.get({ name: 'twin' });
    await api.hosts.remove({ name: 'twin' });
    await api.inventory.import({
      files: files(`name,address,port\nup,127.0.0.1,${port}\ndown,127.0.0.1,1`),
      credential: { kind: 'key', privateKey: key.privateKey },
    });
    await push('base', documentOf([file('motd', { content: 'hello' })]));

    await queueDueChecks(fleet);
    expect(await fleet.db.run.count()).toBe(0);
    expect((await run('apply', { target: 'up' })).hosts[0].error).toContain('not been confirmed');

    const scanned = [];
    for await (const host of await api.inventory.scanKeys({})) scanned.push(host);
    expect(scanned.toSorted((left, right) => left.port - right.port)).toMatchObject([
      { name: 'down', key: null, error: expect.stringContaining('refused') },
      { name: 'up', key: hostKey, error: null },
    ]);

    const up = { name: 'up', fingerprint: hostKey.fingerprint };
    await expect(
      api.inventory.confirmKeys({ keys: [up, { name: 'nobody', fingerprint: FINGERPRINT }] }),
    ).rejects.toThrow('No key was confirmed');
    expect(await api.inventory.unconfirmed({})).toHaveLength(2);

    await api.inventory.confirmKeys({ keys: [up] });
    expect(await api.inventory.unconfirmed({})).toMatchObject([{ name: 'down' }]);
    expect((await run('check', { target: 'up' })).hosts[0].status).toBe('pending');
    await expect(
      api.inventory.confirmKeys({ keys: [{ name: 'up', fingerprint: FINGERPRINT }] }),
    ).rejects.toThrow('up has another key');
  });
});
