import { expect, it } from 'vitest';
import { describeLab, useHost } from '@/e2e/lab/vitest';
import { uploadAssets } from '@/lib/api/client';
import { greeterFiles, greeting } from '@/lib/fleet/bundles/testing/greeter';
import { documentOf, eventually, testFleet } from '@/lib/fleet/testing';

describeLab('custom resources on an imported host', () => {
  const host = useHost({ node: true });

  async function fleetWithHost(schedule: boolean) {
    const test = await testFleet({ schedule });
    await test.api.inventory.import({
      files: [
        {
          name: 'hosts.csv',
          text: `name,address,fingerprint\nweb,${host.address},${host.fingerprint}`,
        },
      ],
      user: 'deploy',
      sudo: true,
      credential: { kind: 'key', privateKey: host.privateKey },
    });
    return test;
  }

  it('run from a bundle, and follow its versions', async () => {
    const { api, push, run, drift } = await fleetWithHost(false);
    const save = async (version: string) =>
      api.bundles.save({
        name: 'tools',
        version,
        files: await uploadAssets(api, greeterFiles(version)),
      });
    await save('1.0.0');
    await push('base', documentOf([greeting('v1.0.0')]));
    expect((await run('check')).hosts).toMatchObject([{ status: 'compliant' }]);

    await save('2.0.0');
    await run('check');
    expect(await drift()).toMatchObject([{ property: 'said', actual: 'v2.0.0' }]);
  });

  it('are listed when the host has them installed', async () => {
    const [manifest] = greeterFiles('3.0.0', 'Example/Installed');
    await host.writeFile('/usr/local/bin/x.dsc.resource.json', await manifest.content.text());
    const { api } = await fleetWithHost(true);
    await eventually(async () => {
      expect((await api.documents.resourceTypes()).filter(({ builtin }) => !builtin)).toMatchObject(
        [{ type: 'Example/Installed', bundle: null, hosts: 1, platforms: ['linux'] }],
      );
    });
  });
});
