import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import type { LabHost } from '@/e2e/lab';
import { describeLab, useHost } from '@/e2e/lab/vitest';
import { OFFERED_SERVERS } from '@/e2e/resources/testing/variants';
import { documentOf, file, testFleet } from '@/lib/fleet/testing';

async function fleetWith(host: LabHost, { sudo = true } = {}) {
  const test = await testFleet();
  const { address, port, fingerprint, privateKey } = host;
  await test.api.hosts.create({
    ...{ name: 'lab', address, port, fingerprint, sudo, user: 'deploy' },
    credential: { kind: 'key', privateKey },
  });
  const { api, run, finished } = test;
  return {
    ...test,
    detail: () => api.hosts.get({ name: 'lab' }),
    /** As the dashboard's Fix button does it. */
    fix: async (scope = {}) => finished(api.runs.confirm({ id: (await run('preview', scope)).id })),
  };
}

const changesIn = ({ hosts }) =>
  hosts[0].resources.flatMap(({ name, changes }) =>
    changes.map(({ property }) => `${name}.${property}`),
  );

describeLab('the web server example, through the server', () => {
  const host = useHost({ engine: true, offer: OFFERED_SERVERS });
  const example = new URL('../../examples/web-server.dsc.yaml', import.meta.url);
  const site = '/etc/nginx/sites-available/site';

  it('converges from one preview, fixes one property, and undoes that', async () => {
    const { push, fix, run, api, finished, detail, drift } = await fleetWith(host);
    await push('web', readFileSync(example, 'utf8'));
    // The package brings a default site, which the preview could not have seen.
    const first = await fix();
    expect(first.hosts[0]).toMatchObject({ status: 'compliant', error: undefined });
    expect((await detail()).status).toBe('compliant');
    await expect
      .poll(async () => (await fetch(`http://${host.address}/`)).text(), { timeout: 30_000 })
      .toContain('Welcome to example.com');

    await host.exec(`echo '# edited' >> ${site}; chmod 600 ${site}`);
    const one = await fix({ resource: 'site', property: 'content' });
    expect(changesIn(one)).toEqual(['site.content', 'nginx._refresh']);
    expect(await drift()).toMatchObject([{ resource: 'site', property: 'mode' }]);

    const undo = await finished(api.runs.undo({ id: one.id }));
    expect(changesIn(undo)).toEqual(['site.content', 'nginx._refresh']);

    // The undo only reloaded nginx, so auto-correct still looks after it.
    await push('web', readFileSync(example, 'utf8'), { mode: 'auto-correct' });
    await host.exec('systemctl stop nginx');
    await run('check');
    const [correction] = (await api.runs.list({})).items;
    expect(changesIn(await finished(correction))).toEqual(['nginx.state']);
  });
});

describeLab('scripts that reboot or wait', () => {
  const host = useHost({ engine: true });
  const script = (name, properties, rest = {}) => ({
    ...{ name, type: 'Mooring/Script', properties },
    ...rest,
  });
  const needingReboot = (path) =>
    script('driver', {
      testScript: `test -e ${path}`,
      setScript: `touch ${path}`,
      rebootRequired: true,
    });

  it('show a pending reboot, and start one only where an assignment allows it', async () => {
    const { push, run, fix, detail, history } = await fleetWith(host);
    await host.exec('touch /run/first-boot');
    await push('base', documentOf([needingReboot('/etc/one')]));
    const pending = { rebootReasons: ['A script asked for a reboot.'] };
    expect((await run('apply')).hosts).toMatchObject([pending]);
    expect(await detail()).toMatchObject(pending);
    await host.exec('test -e /run/first-boot');

    const afterwards = script('needs the new boot', {
      testScript: 'test -e /etc/loaded',
      setScript: 'test ! -e /run/first-boot && touch /etc/loaded',
    });
    const last = file(
      'last',
      { content: 'done' },
      { dependsOn: ["[resourceId('Mooring/Script', 'needs the new boot')]"] },
    );
    await push('base', documentOf([needingReboot('/etc/two'), afterwards, last]), {
      allowReboot: true,
    });
    const apply = await fix();
    expect(apply.hosts[0]).toMatchObject({ status: 'compliant', error: undefined });
    expect(await host.exec('test ! -e /run/first-boot && cat /etc/last')).toBe('done');
    expect(await detail()).toMatchObject({ status: 'compliant', rebootReasons: [] });
    expect(await history({ kind: 'rebooted' })).toMatchObject([{ run: apply.id }]);
  });

  it('leave a reboot that the host refuses out of the history', async () => {
    const { push, run, history } = await fleetWith(host, { sudo: false });
    await push('base', documentOf([needingReboot('/tmp/three')]), { allowReboot: true });
    expect((await run('apply')).hosts[0].error).toContain('Only root can reboot');
    expect(await history({ kind: 'rebooted' })).toEqual([]);
  });

  it('leave a host compliant when its check is cancelled', async () => {
    const { push, run, api, finished, detail } = await fleetWith(host);
    const testScript = 'test -e /run/slow || exit 0; touch /run/started; sleep 5';
    await push('base', documentOf([script('slow', { testScript, setScript: 'true' })]));
    await run('check');
    await host.exec('touch /run/slow');
    const { id } = await api.runs.start({ kind: 'check' });
    await host.exec('until test -e /run/started; do sleep 0.1; done');
    expect(await finished(api.runs.cancel({ id }))).toMatchObject({ status: 'cancelled' });
    expect((await detail()).status).toBe('compliant');
  });
});
