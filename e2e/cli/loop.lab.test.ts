import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, it } from 'vitest';
import { LAB_PASSWORD } from '@/e2e/lab';
import { describeLab, useHost } from '@/e2e/lab/vitest';
import { MOORING } from '@/e2e/support/server';
import { documentOf, Site, words } from './support';

const APP = documentOf([
  { name: 'package', type: 'Mooring/Package', properties: { name: 'lab-daemon' } },
  {
    name: 'service',
    type: 'Mooring/Service',
    dependsOn: ["[resourceId('Mooring/Package', 'package')]"],
    properties: { name: 'lab-daemon', state: 'running', enabled: true },
  },
  {
    name: 'settings',
    type: 'Mooring/File',
    properties: { path: '/etc/app.conf', content: 'port = 80\n', owner: 'root', mode: '0600' },
  },
]);

const SLOW = documentOf([
  {
    name: 'slow',
    type: 'Mooring/Script',
    properties: {
      testScript: 'test -e /run/go',
      setScript: 'touch /run/started; until test -e /run/go; do sleep 0.1; done',
    },
  },
  {
    name: 'later',
    type: 'Mooring/File',
    dependsOn: ["[resourceId('Mooring/Script', 'slow')]"],
    properties: { path: '/etc/later', content: '' },
  },
]);

describeLab('the command line, on a real host under sudo', () => {
  const host = useHost({ node: true });
  const site = new Site();

  it('signs in with a password from standard input, which sudo also takes', async () => {
    await site.run(
      words`host add app --address ${host.address} --port ${host.port} --user alice --sudo
        --password-file - --fingerprint ${host.fingerprint}`,
      0,
      { input: `${LAB_PASSWORD}\n` },
    );
    const steps = await site.json(words`host test app`);
    expect(steps).toContainEqual(expect.objectContaining({ step: 'sudo', status: 'passed' }));
  });

  it('converges, finds drift, fixes it and remembers', async () => {
    await site.run(words`push ${site.write('app.json', APP)} --name app`);
    await site.run(words`apply`);
    await host.exec('systemctl stop lab-daemon; chown guest /etc/app.conf');

    const { stdout } = await site.run(words`check`, 2);
    expect(stdout).toContain('state is "stopped", should be "running"');
    expect(stdout).toContain('owner is "guest", should be "root"');

    await site.run(words`apply`);
    expect(await host.exec('systemctl is-active lab-daemon; stat -c %U /etc/app.conf')).toBe(
      'active\nroot\n',
    );
    const fixes = await site.json(words`history --kind corrected`);
    expect(fixes.map(({ property }) => property).sort()).toEqual(['owner', 'state']);
  });

  it('cancels the run on Ctrl-C, after the resource under way', async () => {
    await site.run(words`push ${site.write('slow.json', SLOW)} --name slow`);
    const child = spawn(process.execPath, [MOORING, ...words`apply --configuration slow`], {
      env: { MOORING_URL: site.server.url, MOORING_TOKEN: site.server.token },
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    const [printed, closed] = [child.stdout.toArray(), once(child, 'close')];
    await host.exec('until test -e /run/started; do sleep 0.1; done');
    child.kill('SIGINT');
    await host.exec('sleep 3; touch /run/go');

    expect(await closed).toEqual([1, null]);
    expect((await printed).join('')).toContain('(apply) cancelled');
    expect((await host.tryExec('test -e /etc/later')).code).toBe(1);
  });
});
