import { describe, expect, it } from 'vitest';
import { documentOf, file, testFleet } from '@/lib/fleet/testing';

const withoutLine = (line) => ({
  name: `no ${line}`,
  type: 'Mooring/FileLine',
  properties: { path: '/etc/a', line, _exist: false },
});

describe('an apply', () => {
  it('is not compliant when a later resource has spoilt an earlier one', async () => {
    const { addHost, push, run } = await testFleet();
    const host = await addHost('web-1');
    await push('base', documentOf([file('a', { content: 'one\ntwo\n' }), withoutLine('two')]));
    const [result] = (await run('apply')).hosts;
    expect(await host.read('/etc/a')).toBe('one\n');
    expect([result.status, await host.status()]).toEqual(['drifted', 'drifted']);
    expect(result.resources[0].differences).toMatchObject([{ actual: 'one\n' }]);
  });

  it('that a mode started keeps to that mode when it is retried', async () => {
    const { addHost, push, run, api, finished, fleet } = await testFleet();
    const host = await addHost('web-1');
    const two = (b) => documentOf([file('a', { content: 'right' }), file('b', { content: b })]);
    await push('base', two('old'), { mode: 'apply-once' });
    await run('check');
    const { id } = await finished((await api.runs.list({})).items[0]);
    await host.write('/etc/a', 'by hand');
    await run('check');
    await push('base', two('new'));

    await fleet.db.runHost.updateMany({ where: { runId: Number(id) }, data: { status: 'failed' } });
    await finished(api.runs.retry({ id }));
    expect([await host.read('/etc/a'), await host.read('/etc/b')]).toEqual(['by hand', 'new']);
  });
});

describe('an undo', () => {
  it('that is undone in turn leaves auto-correct at work', async () => {
    const { addHost, push, run, api, finished } = await testFleet();
    const host = await addHost('web-1');
    await host.write('/etc/a', 'old');
    await push('base', documentOf([file('a', { content: 'right' })]), { mode: 'auto-correct' });
    const undo = await finished(api.runs.undo({ id: (await run('apply')).id }));
    await finished(api.runs.undo({ id: undo.id }));
    expect(await host.read('/etc/a')).toBe('right');

    await host.write('/etc/a', 'wrong');
    await run('check');
    await finished((await api.runs.list({})).items[0]);
    expect(await host.read('/etc/a')).toBe('right');
  });
});
