import { chmod, mkdir, stat } from 'node:fs/promises';
import { describe, expect, it } from 'vitest';
import { queueDueChecks } from '@/lib/fleet/schedule/due-checks';
import { recoverRuns } from '@/lib/fleet/schedule/recovery';
import { documentOf, eventually, file, testFleet } from '@/lib/fleet/testing';

const two = (content = 'right\n') =>
  documentOf([file('a', { content, mode: '0644' }), file('b', { content })]);

async function drifted() {
  const test = await testFleet();
  const host = await test.addHost('web-1');
  await test.push('base', two());
  await test.run('apply');
  await host.write('/etc/a', 'wrong\n');
  return { ...test, host };
}

describe('fixing', () => {
  it('applies what the preview showed, and not drift that came after it', async () => {
    const { host, run, api, finished, drift } = await drifted();
    const preview = await run('preview');
    expect(preview.hosts[0].resources[0].changes).toEqual([
      { property: 'content', before: 'wrong\n', after: 'right\n' },
    ]);
    expect(await host.read('/etc/a')).toBe('wrong\n');

    await host.write('/etc/b', 'later\n');
    await finished(api.runs.confirm({ id: preview.id }));
    expect([await host.read('/etc/a'), await host.read('/etc/b')]).toEqual(['right\n', 'later\n']);
    expect(await drift()).toMatchObject([{ resource: 'b' }]);
    await expect(api.runs.confirm({ id: preview.id })).rejects.toThrow('already applied');
  });

  it('refuses a preview of a configuration that has changed since', async () => {
    const { host, run, api, finished, push } = await drifted();
    const preview = await run('preview');
    await push('base', two('unseen\n'));
    const apply = await finished(api.runs.confirm({ id: preview.id }));
    expect(apply.hosts[0].error).toBe('base has changed since the preview. Preview it again.');
    expect(await host.read('/etc/a')).toBe('wrong\n');
  });

  it('fixes one drift row and leaves the others', async () => {
    const { host, run, drift } = await drifted();
    await chmod(host.path('/etc/a'), 0o600);
    await host.write('/etc/b', 'wrong\n');
    await run('check');
    const mode = (await drift()).find(({ property }) => property === 'mode')!;
    const apply = await run('apply', { drift: [mode.id] });

    expect(apply).toMatchObject({ status: 'succeeded', changes: 1, scope: 'mode of a on 1 host' });
    expect((await stat(host.path('/etc/a'))).mode & 0o777).toBe(0o644);
    expect((await drift()).map(({ resource, property }) => `${resource}.${property}`)).toEqual([
      'a.content',
      'b.content',
    ]);
  });

  it('refuses a scope that matches nothing, or that it does not understand', async () => {
    const { api } = await drifted();
    const start = (scope) => api.runs.start({ kind: 'apply', ...scope });
    await expect(start({ target: 'db-*' })).rejects.toThrow('No host matches "db-*"');
    await expect(start({ resource: 'c' })).rejects.toThrow('a resource named "c"');
    await expect(start({ hosts: ['web-2'] })).rejects.toThrow('There is no host "web-2"');
    await expect(start({ host: 'web-1' })).rejects.toThrow();
    await expect(start({ target: '' })).rejects.toThrow();
  });

  it('fails one resource alone, and says why', async () => {
    const { addHost, push, run, history } = await testFleet();
    const host = await addHost('web-1');
    await mkdir(host.path('/etc/a/inside'), { recursive: true });
    await push('base', two());
    const apply = await run('apply');
    expect(apply).toMatchObject({ status: 'failed', hosts: [{ status: 'failed' }] });
    expect(apply.hosts[0].error).toMatch(/^a: .*(folder|directory)/i);
    expect(await host.read('/etc/b')).toBe('right\n');
    expect(await host.status()).toBe('failed');
    expect(await history({ kind: 'failed' })).toMatchObject([{ resource: 'a' }]);
  });
});

describe('the queue', () => {
  it('runs one thing at a time on a host, in order, with two workers', async () => {
    const { api, addWorker, finished } = await drifted();
    await addWorker();
    const started = [];
    for (const kind of ['check', 'apply', 'check', 'apply'] as const) {
      started.push(await api.runs.start({ kind }));
    }
    const visits = (await Promise.all(started.map(finished))).map(({ hosts }) => hosts[0]);
    expect(visits.map(({ status }) => status)).toEqual(['drifted', ...Array(3).fill('compliant')]);
    const times = visits.flatMap(({ startedAt, finishedAt }) => [startedAt, finishedAt]);
    expect(times).toEqual(times.toSorted());
  });

  it('cancels what has not started, and retries it on request', async () => {
    const { api, addHost, addWorker, push, finished } = await testFleet({ worker: false });
    const host = await addHost('web-1');
    await push('base', two());
    const { id } = await api.runs.start({ kind: 'apply' });
    expect(await api.runs.cancel({ id })).toMatchObject({ status: 'cancelled' });
    await addWorker();
    await finished(api.runs.start({ kind: 'check' }));
    await expect(host.read('/etc/a')).rejects.toThrow('ENOENT');
    expect(await finished(api.runs.retry({ id }))).toMatchObject({
      status: 'succeeded',
      basis: id,
    });
    expect(await host.read('/etc/a')).toBe('right\n');
  });

  it.each([
    ['check', 'succeeded'],
    ['apply', 'failed'],
  ] as const)('ends the %s whose worker died as %s, changing nothing', async (kind, status) => {
    const { fleet, api, addHost, addWorker, push, finished } = await testFleet({ worker: false });
    const host = await addHost('web-1');
    await push('base', two());
    const run = await api.runs.start({ kind });
    await fleet.db.runHost.updateMany({ data: { status: 'running' } });
    await fleet.db.$executeRaw`DELETE FROM graphile_worker._private_jobs`;

    await addWorker();
    await recoverRuns(fleet);
    expect(await finished(run)).toMatchObject({ status });
    await expect(host.read('/etc/a')).rejects.toThrow('ENOENT');
  });
});

describe('the schedule', () => {
  it('fires once, however many workers look', async () => {
    const { fleet, api, addHost, push } = await testFleet({ worker: false });
    await addHost('web-1');
    await push('base', two());
    await Promise.all([queueDueChecks(fleet), queueDueChecks(fleet), queueDueChecks(fleet)]);
    expect((await api.runs.list({ scheduled: true })).total).toBe(1);
  });

  it('is not put off by a preview, which no mode acts on', async () => {
    const { fleet, api, addHost, push, run } = await testFleet();
    const host = await addHost('web-1');
    await push('base', two(), { mode: 'apply-once' });
    await run('preview');
    await queueDueChecks(fleet);
    await eventually(async () => expect(await host.status()).toBe('compliant'));
    expect((await api.runs.list({})).items[0].trigger).toBe('apply-once');
  });

  it('picks up a new host and finds its drift with nobody asking', async () => {
    const { addHost, push, drift } = await testFleet({ schedule: true });
    await push('base', two(), { target: 'tag:web', intervalSeconds: 1 });
    const host = await addHost('web-1', { tags: ['web'] });
    await eventually(async () => expect(await host.status()).toBe('pending'));
    await host.write('/etc/b', 'right\n');
    await eventually(async () => expect(await drift()).toMatchObject([{ resource: 'a' }]));
  });
});
