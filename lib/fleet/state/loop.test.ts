import { chmod, rm } from 'node:fs/promises';
import { describe, expect, it } from 'vitest';
import { documentOf, file, testFleet } from '@/lib/fleet/testing';

const motd = (content = 'hello\n') => documentOf([file('motd', { content, mode: '0644' })]);

async function converged() {
  const test = await testFleet();
  const host = await test.addHost('web-1');
  await test.push('base', motd());
  await test.run('apply');
  return { ...test, host };
}

describe('state and history', () => {
  it('goes from unchecked through pending to compliant', async () => {
    const { addHost, push, run, drift, history } = await testFleet();
    const host = await addHost('web-1');
    await push('base', motd());
    expect(await host.status()).toBe('unchecked');

    const check = await run('check');
    expect(check).toMatchObject({ status: 'succeeded', hosts: [{ status: 'pending' }] });
    expect(await drift()).toMatchObject([
      { host: 'web-1', property: '_exist', expected: true, actual: false, kind: 'pending' },
    ]);
    await expect(host.read('/etc/motd')).rejects.toThrow('ENOENT');

    const apply = await run('apply');
    expect(apply.hosts).toMatchObject([
      { status: 'compliant', resources: [{ status: 'changed' }] },
    ]);
    expect(await host.read('/etc/motd')).toBe('hello\n');
    expect(await host.status()).toBe('compliant');
    expect(await drift()).toEqual([]);
    expect(new Set((await history()).map(({ kind }) => kind))).toEqual(new Set(['changed']));
    expect((await run('apply')).changes).toBe(0);
  });

  it('records drift once, then who corrected it and from what to what', async () => {
    const { host, run, drift, history, as, finished } = await converged();
    await host.write('/etc/motd', 'edited\n');
    await run('check');
    const [first] = await drift();
    await run('check');
    expect(await drift()).toEqual([first]);
    expect(first).toMatchObject({ property: 'content', actual: 'edited\n', kind: 'drifted' });
    expect(await host.status()).toBe('drifted');

    const fix = await finished(as('operator', 'on call').runs.start({ kind: 'apply' }));
    expect((await history({ property: 'content' })).slice(-2)).toMatchObject([
      { kind: 'drifted', before: 'hello\n', after: 'edited\n' },
      { kind: 'corrected', before: 'edited\n', after: 'hello\n', actor: 'on call', run: fix.id },
    ]);
  });

  it('keeps drift that an apply was the first to see', async () => {
    const { host, run, history } = await converged();
    await rm(host.path('/etc/motd'));
    const { id } = await run('apply');
    const events = await history({ run: id });
    expect(events.filter(({ kind }) => kind === 'drifted')).toMatchObject([{ property: '_exist' }]);
    expect(events.filter(({ kind }) => kind === 'changed')).toEqual([]);
  });

  it('tells a moved host from a moved configuration, property by property', async () => {
    const { host, push, run, drift } = await converged();
    await chmod(host.path('/etc/motd'), 0o600);
    await push('base', motd('welcome\n'));
    expect(await host.status()).toBe('pending');
    await run('check');
    expect(await drift({ sort: 'resource' })).toMatchObject([
      { property: 'content', kind: 'pending' },
      { property: 'mode', kind: 'drifted', expected: '0644', actual: '0600' },
    ]);
  });

  it('notes drift that goes away by itself, but not drift on a file that is then deleted', async () => {
    const { host, run, history } = await converged();
    for (const content of ['edited\n', 'hello\n', 'again\n']) {
      await host.write('/etc/motd', content);
      await run('check');
    }
    await rm(host.path('/etc/motd'));
    await run('check');
    expect(await history({ kind: 'resolved' })).toMatchObject([
      { before: 'edited\n', after: 'hello\n' },
    ]);
  });

  it('stores no new content, state or event for an unchanged check', async () => {
    const { fleet, run } = await converged();
    await run('check');
    const { content, stateChange, event } = fleet.db;
    const counts = () => Promise.all([content.count(), stateChange.count(), event.count()]);
    const before = await counts();
    await run('check');
    expect(await counts()).toEqual(before);
  });

  it('never shows an old check as compliant', async () => {
    const { fleet, host, api } = await converged();
    await fleet.db.host.updateMany({ data: { staleAt: new Date(Date.now() - 1000) } });
    expect(await host.status()).toBe('stale');
    expect((await api.overview.get()).hosts).toMatchObject({ stale: 1, compliant: 0 });
    expect((await api.hosts.list({ target: 'status:stale' })).total).toBe(1);
  });

  it('keeps awkward text from a host as it is', async () => {
    const { host, run, drift } = await converged();
    const text = `'); DROP TABLE "Host"; -- <script>\u001b[2J\\u0000 😀\n`;
    await host.write('/etc/motd', text);
    await run('check');
    expect(await drift()).toMatchObject([{ actual: text }]);
  });

  it('groups the same drift across hosts', async () => {
    const { host, addHost, run, api } = await converged();
    const [second, third] = [await addHost('web-2'), await addHost('web-3')];
    await run('apply');
    for (const each of [host, second]) await each.write('/etc/motd', 'edited\n');
    await third.write('/etc/motd', 'otherwise\n');
    await run('check');
    expect((await api.drift.groups({})).items).toMatchObject([
      { hostCount: 2, hosts: ['web-1', 'web-2'], actual: 'edited\n' },
      { hostCount: 1, hosts: ['web-3'] },
    ]);
  });

  it('forgets the drift of what is no longer declared, and keeps its history', async () => {
    const { host, run, drift, history, api } = await converged();
    await host.write('/etc/motd', 'edited\n');
    await run('check');
    await api.configurations.remove({ name: 'base' });
    expect(await drift()).toEqual([]);
    expect(await host.status()).toBe('unchecked');
    await api.hosts.remove({ name: 'web-1' });
    expect(await history({ host: 'web-1', configuration: 'base', kind: 'drifted' })).toHaveLength(
      1,
    );
  });
});
