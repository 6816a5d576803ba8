import { readdir } from 'node:fs/promises';
import { describe, expect, it } from 'vitest';
import { documentOf, file, testFleet } from '@/lib/fleet/testing';
import { generateKeyPair } from '@/lib/ssh';

const motd = documentOf([file('motd', { content: 'hello\n' })]);
const otherFingerprint = () => generateKeyPair('other').fingerprint;

async function lastSteps(steps) {
  const last = new Map();
  for await (const step of await steps) last.set(step.step, step);
  return [...last.values()];
}

describe('adding a host', () => {
  it('refuses a fingerprint that is not the host’s, and a name in use', async () => {
    const { addHost, api } = await testFleet({ worker: false });
    await expect(addHost('web-1', { fingerprint: otherFingerprint() })).rejects.toThrow('SHA256:');
    await addHost('web-1');
    await expect(addHost('WEB-1')).rejects.toThrow('already a host named "web-1"');
    expect((await api.hosts.list({})).total).toBe(1);
  });

  it('stores a shared key once, encrypted, and never returns it', async () => {
    const { addHost, api, fleet, key } = await testFleet({ worker: false });
    const host = await addHost('web-1', { sudoPassword: 'for sudo only' });
    await addHost('web-0');
    const credentials = await api.credentials.list();
    expect(credentials).toMatchObject([{ kind: 'key', hosts: 2, fingerprint: key.fingerprint }]);

    const { db } = fleet;
    const rows = [db.credential.findMany(), db.host.findMany(), host.detail(), credentials];
    const everything = JSON.stringify(await Promise.all(rows));
    expect(everything).not.toContain(key.privateKey.split('\n')[2]);
    expect(everything).not.toContain('for sudo only');
    await expect(api.credentials.remove(credentials[0])).rejects.toThrow('used by web-0, web-1');
  });

  it('tests settings step by step, and names the step that fails', async () => {
    const { addHost, api } = await testFleet({ worker: false });
    const host = await addHost('web-1');
    const { address, port, user, hostKey, credential } = await host.detail();
    const settings = { address, port, user, fingerprint: hostKey.fingerprint };
    const test = (changes) =>
      lastSteps(
        api.connections.test({
          ...settings,
          credential: { kind: 'stored', name: credential },
          ...changes,
        }),
      );
    const failed = async (changes) =>
      (await test(changes)).find((s) => s.status === 'failed')?.step;

    expect((await test({})).at(-1)).toMatchObject({ step: 'engine', status: 'passed' });
    const wrongKey = { kind: 'key', privateKey: generateKeyPair('wrong').privateKey };
    expect(await failed({ credential: wrongKey })).toBe('sign-in');
    expect(await failed({ fingerprint: otherFingerprint() })).toBe('host-key');
    await host.stop();
    expect(await failed({})).toBe('connect');
  });

  it('takes a host that is down, and pins the given key once it is up', async () => {
    const { addHost, api, push, run, key } = await testFleet();
    const host = await addHost('first');
    const { address, port, user, hostKey } = await host.detail();
    await api.hosts.remove({ name: 'first' });
    await host.stop();
    await api.hosts.create({
      ...{ name: 'web-1', address, port, user, fingerprint: hostKey.fingerprint },
      credential: { kind: 'key', privateKey: key.privateKey },
    });
    await push('base', motd);
    await host.restart();
    expect(await run('apply')).toMatchObject({ status: 'succeeded' });
    expect((await api.hosts.get({ name: 'web-1' })).hostKey).toEqual(hostKey);
  });

  it('refuses jump hosts that go in a circle', async () => {
    const { addHost, api } = await testFleet({ worker: false });
    await addHost('a');
    await addHost('b');
    await api.hosts.update({ name: 'a', jump: 'b' });
    await expect(api.hosts.update({ name: 'b', jump: 'a' })).rejects.toThrow('b → a → b');
    await expect(api.hosts.remove({ name: 'b' })).rejects.toThrow('b is the jump host of a');
  });
});

describe('a host in trouble', () => {
  it('is unreachable without holding up the others, until it is back', async () => {
    const { addHost, push, run, history } = await testFleet();
    const [dead] = [await addHost('dead'), await addHost('live')];
    await push('base', motd);
    await run('apply');
    await dead.stop();
    await run('check');
    expect(await run('check')).toMatchObject({
      status: 'failed',
      hosts: [
        { name: 'dead', status: 'unreachable', error: expect.stringMatching(/refused/i) },
        { name: 'live', status: 'compliant' },
      ],
    });
    expect(await dead.status()).toBe('unreachable');

    await dead.restart();
    await run('check');
    expect(await dead.status()).toBe('compliant');
    const kinds = (await history({ host: 'dead' })).map(({ kind }) => kind);
    expect(kinds.filter((kind) => kind !== 'changed')).toEqual(['unreachable', 'reconnected']);
  });

  it('gets no work after its key changes, until an admin accepts that very key', async () => {
    const { addHost, push, run, api, as } = await testFleet();
    const host = await addHost('web-1');
    await push('base', motd);
    const { fingerprint } = await host.restart({ newKey: true });
    for (const attempt of [await run('check'), await run('apply')]) {
      expect(attempt.hosts[0]).toMatchObject({
        status: 'failed',
        error: expect.stringContaining(fingerprint),
      });
    }
    await expect(host.read('/etc/motd')).rejects.toThrow('ENOENT');
    expect(await host.detail()).toMatchObject({ status: 'failed', offeredKey: { fingerprint } });

    const accept = { name: 'web-1', fingerprint };
    await expect(as('operator').hosts.acceptKey(accept)).rejects.toThrow('admin role');
    const wrong = api.hosts.acceptKey({ ...accept, fingerprint: otherFingerprint() });
    await expect(wrong).rejects.toThrow(`showed the key ${fingerprint}`);
    await api.hosts.acceptKey(accept);
    expect(await run('apply')).toMatchObject({ status: 'succeeded' });
  });
});

it('removes the engine with the host, when asked', async () => {
  const { addHost, run, api } = await testFleet();
  const host = await addHost('web-1');
  await run('check');
  expect(await readdir(`${host.home}/home`)).toContain('.mooring');
  await api.hosts.remove({ name: 'web-1', uninstall: true });
  expect(await readdir(`${host.home}/home`)).not.toContain('.mooring');
});
