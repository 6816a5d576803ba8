import { chmod } from 'node:fs/promises';
import { describe, expect, it } from 'vitest';
import { endExpiredWaivers } from '@/lib/fleet/drift/waivers';
import { documentOf, file, testFleet } from '@/lib/fleet/testing';
import { nextCheckTime, retrySeconds } from './timing';

const files = (a = 'right', b = 'right') =>
  documentOf([file('a', { content: a, mode: '0644' }), file('b', { content: b })]);

async function enforcing(mode) {
  const test = await testFleet();
  const host = await test.addHost('web-1');
  await test.push('base', files(), { mode });
  /** A check, and whatever it sets off. */
  const checkAndSettle = async () => {
    await test.run('check');
    const [newest] = (await test.api.runs.list({})).items;
    return test.finished(newest);
  };
  await checkAndSettle();
  return { ...test, host, checkAndSettle };
}

describe('modes', () => {
  it('auto-correct mends drift, until a value keeps flapping', async () => {
    const { host, checkAndSettle, history, drift, api } = await enforcing('auto-correct');
    for (let round = 0; round < 5; round++) {
      await host.write('/etc/a', 'wrong');
      await checkAndSettle();
      expect(await host.read('/etc/a')).toBe('right');
    }
    expect(await history({ kind: 'corrected', actor: 'auto-correct' })).toHaveLength(5);

    await host.write('/etc/a', 'wrong');
    await host.write('/etc/b', 'wrong');
    await checkAndSettle();
    expect([await host.read('/etc/a'), await host.read('/etc/b')]).toEqual(['wrong', 'right']);
    const [row] = await drift();
    expect(row.paused).toContain('content is flapping');
    expect(await history({ kind: 'paused' })).toHaveLength(1);

    await api.drift.resume({ drift: [row.id] });
    await checkAndSettle();
    expect(await host.read('/etc/a')).toBe('right');
  }, 150_000);

  it('apply-once delivers each revision and only reports drift', async () => {
    const { host, checkAndSettle, push } = await enforcing('apply-once');
    expect(await host.read('/etc/a')).toBe('right');
    await host.write('/etc/a', 'wrong');
    expect(await checkAndSettle()).toMatchObject({ kind: 'check' });
    await push('base', files('right', 'newer'));
    await checkAndSettle();
    expect([await host.read('/etc/a'), await host.read('/etc/b')]).toEqual(['wrong', 'newer']);
  });

  it('auto-correct leaves what a person has undone, until something else is declared', async () => {
    const { host, checkAndSettle, push, api, finished, history } = await enforcing('auto-correct');
    await push('base', files('mistake'));
    const apply = await checkAndSettle();
    const preview = await finished(api.runs.undo({ id: apply.id, preview: true }));
    expect(preview.hosts[0].resources).toMatchObject([{ name: 'a', status: 'pending' }]);
    expect(await host.read('/etc/a')).toBe('mistake');
    const undo = await finished(api.runs.confirm({ id: preview.id }));
    expect(undo).toMatchObject({ kind: 'undo', status: 'succeeded', undoOf: apply.id });
    expect(await history({ run: undo.id })).toMatchObject([
      { kind: 'undone', before: 'mistake', after: 'right', actor: 'admin' },
    ]);

    await push('base', files('mistake', 'newer'));
    await checkAndSettle();
    expect([await host.read('/etc/a'), await host.read('/etc/b')]).toEqual(['right', 'newer']);
    await push('base', files('mended', 'newer'));
    await checkAndSettle();
    expect(await host.read('/etc/a')).toBe('mended');
  });
});

describe('waivers', () => {
  it('count apart, are left alone by fixes, and end', async () => {
    const { host, run, drift, api, fleet, history } = await enforcing('monitor');
    await run('apply');
    await host.write('/etc/a', 'on purpose');
    await run('check');
    const expiresAt = new Date(Date.now() + 3_600_000).toISOString();
    await api.drift.waive({ groups: [(await drift())[0].group], reason: 'Debugging', expiresAt });
    expect(await host.status()).toBe('compliant');
    expect((await api.overview.get()).drift).toEqual({ drifted: 0, pending: 0, waived: 1 });
    expect(await drift({ waived: true })).toMatchObject([{ waiver: { reason: 'Debugging' } }]);

    await chmod(host.path('/etc/a'), 0o600);
    const apply = await run('apply');
    expect(apply).toMatchObject({ changes: 1, hosts: [{ status: 'compliant' }] });
    expect(await host.read('/etc/a')).toBe('on purpose');

    await fleet.db.waiver.updateMany({ data: { expiresAt: new Date() } });
    await endExpiredWaivers(fleet);
    expect(await host.status()).toBe('drifted');
    expect(await history({ kind: 'waiver-ended' })).toHaveLength(1);
  });
});

describe('conflicts', () => {
  it('are reported, and neither side is applied until they agree', async () => {
    const { addHost, push, run, api } = await testFleet();
    const host = await addHost('web-1');
    await host.write('/etc/a', 'untouched');
    await push('one', files('one'));
    await push('two', documentOf([file('a', { content: 'two' })]));
    const apply = await run('apply');
    expect(apply.hosts[0].error).toContain('Conflict: a wants another content than a in two');
    expect([await host.read('/etc/a'), await host.read('/etc/b')]).toEqual(['untouched', 'right']);
    expect((await api.overview.matrix({})).hosts).toEqual([
      { name: 'web-1', status: 'failed', cells: ['failed', 'failed'] },
    ]);

    await api.configurations.remove({ name: 'two' });
    expect(await host.status()).toBe('pending');
    await run('apply');
    expect(await host.read('/etc/a')).toBe('one');
  });
});

describe('configurations that share a host', () => {
  it('add lines to one file, and a purge spares the other’s files', async () => {
    const { addHost, push, run } = await testFleet();
    const host = await addHost('web-1');
    const line = (text) => ({
      name: text,
      type: 'Mooring/FileLine',
      properties: { path: '/lines', line: text },
    });
    const purge = {
      name: 'site',
      type: 'Mooring/Directory',
      properties: { path: '/etc/site', _purge: true },
    };
    await push('one', documentOf([line('one'), file('site/kept', { content: 'kept' })]));
    await push('two', documentOf([line('two'), purge]));
    expect(await run('apply')).toMatchObject({ status: 'succeeded' });
    await host.write('/etc/site/stray', 'stray');
    expect(await run('apply', { configuration: 'two' })).toMatchObject({ changes: 1 });
    expect([await host.read('/lines'), await host.read('/etc/site/kept')]).toEqual([
      'one\ntwo\n',
      'kept',
    ]);
  });
});

describe('timing', () => {
  it('spreads checks by a tenth either way', () => {
    const after = (random) => nextCheckTime(new Date(0), 300, () => random).getTime();
    expect([after(0), after(0.5), after(1)]).toEqual([270_000, 300_000, 330_000]);
  });

  it('backs off from a failing host, up to half an hour', () => {
    const waits = [1, 2, 3, 7, 5000].map((failures) => retrySeconds(failures, 300));
    expect(waits).toEqual([30, 60, 120, 1800, 1800]);
  });
});
