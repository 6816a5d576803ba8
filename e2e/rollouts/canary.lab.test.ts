import { expect, it } from 'vitest';
import type { LabHost } from '@/e2e/lab';
import { describeLab, useHost } from '@/e2e/lab/vitest';
import type { ApiClient } from '@/lib/api/client';
import { FROZEN, teamFleet } from '@/lib/fleet/rollouts/testing';
import { documentOf, file } from '@/lib/fleet/testing';

const PROGRAM = '/usr/local/bin/shop';
const UNIT = `# The shop.\n[Service]\nRuntimeDirectory=shop\nExecStart=/bin/sh ${PROGRAM}\n`;
const STATUS = 'until test -s /run/shop/status; do sleep 0.1; done; cat /run/shop/status';
// Between brackets, which must not be taken for an expression.
const HEALTH = `[ -d /run ] && ${STATUS}; [ "$(cat /run/shop/status)" = ready ]`;

/** A service that runs whatever its status is, so that only the health command can tell. */
function shop(status: string, ...others: object[]) {
  const notify = ["[resourceId('Mooring/Service', 'shop')]"];
  const content = `echo ${status} >/run/shop/status\nexec sleep infinity\n`;
  return documentOf([
    file(
      'unit',
      { path: '/etc/systemd/system/shop.service', content: UNIT },
      { metadata: { Mooring: { notify } } },
    ),
    file('program', { path: PROGRAM, content }, { metadata: { Mooring: { notify } } }),
    { name: 'shop', type: 'Mooring/Service', properties: { name: 'shop', state: 'running' } },
    ...others,
  ]);
}

/** Any write to the program, and any restart, would change this. */
const footprint = (host: LabHost) =>
  host.exec(`stat -c '%i %z' ${PROGRAM}; systemctl show -p InvocationID shop; ${STATUS}`);

const enrol = (api: ApiClient, name: string, { address, port, fingerprint, privateKey }: LabHost) =>
  api.hosts.create({
    ...{ name, address, port, fingerprint, user: 'root', environment: 'prod' },
    credential: { kind: 'key', privateKey },
  });

describeLab('ten hosts', () => {
  const hosts = Array.from({ length: 10 }, () => useHost({ engine: true }));

  it('a broken revision stops at the canary, is undone, and leaves nine untouched', async () => {
    const { ann, fleet, save, run, idle, finished, rolloutReaches, history } = await teamFleet();
    for (const [index, host] of hosts.entries()) await enrol(ann, `shop-${index}`, host);
    await save(shop('ready'), { assign: { mode: 'auto-correct' } });
    expect((await run('apply')).hostCounts.compliant).toBe(10);
    await ann.rollouts.setPolicy({
      name: 'site',
      policy: { healthCommand: HEALTH, undoOnHalt: true },
    });
    const [canary, ...others] = hosts as [LabHost, ...LabHost[]];
    const before = await Promise.all(others.map(footprint));
    const from = new Date().toISOString();

    const { rollout: id } = await save(shop('broken'));
    // Auto-correct has every chance to run ahead.
    await run('check');
    const rollout = await rolloutReaches(id, { finishedAt: expect.any(String) });
    expect(rollout).toMatchObject({
      status: 'undone',
      reason: 'A canary failed.',
      hostCounts: { undone: 1, waiting: 9 },
    });
    expect((await ann.rollouts.impact({ id: rollout.preview! })).summary).toBe(
      'Changes 1 property on 10 hosts, restarts shop on 10.',
    );
    expect((await ann.rollouts.hosts({ id: id!, stage: 1 })).items).toMatchObject([
      { name: 'shop-0', canary: true, error: 'The health command failed: broken' },
    ]);

    expect((await run('check')).hostCounts.compliant).toBe(10);
    await idle();
    expect(await canary.exec(`${STATUS}; head -1 ${PROGRAM}`)).toMatch(/^ready\necho ready/);
    expect(await Promise.all(others.map(footprint))).toEqual(before);
    expect(new Set((await history({ from })).map(({ host }) => host))).toEqual(new Set(['shop-0']));
    expect(await ann.configurations.get({ name: 'site' })).toMatchObject({ publishedRevision: 1 });

    // The same command passes a sound revision, and a preview foretells its reboot.
    const driver = {
      testScript: 'test -e /etc/driver',
      setScript: 'touch /etc/driver',
      rebootRequired: true,
    };
    const sound = shop('ready', { name: 'driver', type: 'Mooring/Script', properties: driver });
    await ann.assignments.update({
      id: (await fleet.db.assignment.findFirstOrThrow()).id,
      target: 'shop-0',
    });
    const { preview } = await rolloutReaches((await save(sound)).rollout, {
      status: 'succeeded',
      hostCounts: { done: 1 },
    });
    expect((await ann.rollouts.impact(await finished({ id: preview! }))).reboots).toEqual([
      { reason: 'driver asks for a reboot.', allowed: false, hostCount: 1, hosts: ['shop-0'] },
    ]);
  });

  it('a freeze that begins during an apply holds back its reboot', async () => {
    const { ann, save, finished, history } = await teamFleet();
    const host = hosts[9]!;
    const waitFor = (path: string) => `until test -e ${path}; do sleep 0.1; done`;
    const properties = {
      testScript: 'test -e /run/go',
      setScript: `touch /run/started; ${waitFor('/run/go')}`,
      rebootRequired: true,
    };
    await enrol(ann, 'slow', host);
    await save(documentOf([{ name: 'driver', type: 'Mooring/Script', properties }]), {
      assign: { allowReboot: true },
    });
    const apply = await ann.runs.start({ kind: 'apply' });
    await host.exec(waitFor('/run/started'));
    await ann.rules.set({ name: 'prod', ...FROZEN });
    await host.exec('touch /run/go');

    expect((await finished(apply)).hosts).toMatchObject([
      { status: 'compliant', rebootReasons: ['A script asked for a reboot.'] },
    ]);
    expect(await history({ kind: 'rebooted' })).toEqual([]);
    await host.exec('test -e /run/started');
  });
});
