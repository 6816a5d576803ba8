import { afterEach, describe, expect, it, vi } from 'vitest';
import { documentOf, file, testFleet } from '@/lib/fleet/testing';
import { HeldSessions } from './held-sessions';

function poolOf(hold = { seconds: 60, connections: 2 }) {
  const sessions = new HeldSessions(hold);
  const opened = [];
  async function open() {
    const ending = new AbortController();
    const session = { facts: async () => ({}), closed: ending.signal, close: () => ending.abort() };
    opened.push(session);
    return session;
  }
  const borrow = (hostId, settings = '') => sessions.borrow({ hostId, settings, open });
  return {
    sessions,
    opened,
    borrow,
    visit: async (hostId, settings?) => (await borrow(hostId, settings)).end({ keep: true }),
    stillOpen: () => opened.map(({ closed }) => !closed.aborted),
  };
}

describe('a held connection', () => {
  afterEach(() => void vi.useRealTimers());

  it('serves the next visit, and closes when it has been idle for long', async () => {
    vi.useFakeTimers();
    const { visit, stillOpen } = poolOf();
    await visit(1);
    vi.advanceTimersByTime(59_000);
    await visit(1);
    vi.advanceTimersByTime(59_000);
    expect(stillOpen()).toEqual([true]);
    vi.advanceTimersByTime(1000);
    expect(stillOpen()).toEqual([false]);
  });

  it('is neither cut short nor kept longer by a visit that has no use for it afterwards', async () => {
    vi.useFakeTimers();
    const { visit, borrow, stillOpen } = poolOf();
    await visit(1);
    vi.advanceTimersByTime(30_000);
    for (const hostId of [1, 2]) (await borrow(hostId)).end({ keep: true, extend: false });
    vi.advanceTimersByTime(29_000);
    expect(stillOpen()).toEqual([true, false]);
    vi.advanceTimersByTime(1000);
    expect(stillOpen()).toEqual([false, false]);
  });

  it('is replaced when the settings change, and when it does not answer', async () => {
    vi.useFakeTimers();
    const { visit, opened, stillOpen } = poolOf();
    await visit(1, 'old key');
    await visit(1, 'new key');
    expect(stillOpen()).toEqual([false, true]);

    opened[1].facts = () => new Promise(() => {});
    await Promise.all([visit(1, 'new key'), vi.advanceTimersByTimeAsync(2000)]);
    expect(stillOpen()).toEqual([false, false, true]);
  });

  it('keeps its place when more hosts are visited than can be held', async () => {
    const { visit, stillOpen } = poolOf();
    for (const hostId of [1, 2, 3, 1, 2, 3]) await visit(hostId);
    expect(stillOpen()).toEqual([true, true, false, false]);
  });

  it('stays open for as long as any loan lasts', async () => {
    const { sessions, borrow, stillOpen } = poolOf();
    const watching = await borrow(1);
    (await borrow(1)).end({ keep: false });
    sessions.release();
    expect(stillOpen()).toEqual([true]);
    watching.end({ keep: true });
    expect(stillOpen()).toEqual([false]);
  });

  it('reads the host afresh, and gives way when the host has restarted', async () => {
    const { addHost, push, run, fleet, api } = await testFleet();
    const host = await addHost('web-1');
    await host.write('/etc/a', 'right');
    await push('base', documentOf([file('a', { content: 'right' })]));
    const check = async () => (await run('check')).hosts[0].status;
    expect(await check()).toBe('compliant');
    expect(fleet.sessions.hostIds).toHaveLength(1);

    await host.write('/etc/a', 'wrong');
    expect(await check()).toBe('drifted');
    await host.restart();
    expect(await check()).toBe('drifted');

    await api.hosts.remove({ name: 'web-1' });
    expect(fleet.sessions.hostIds).toEqual([]);
  });
});
