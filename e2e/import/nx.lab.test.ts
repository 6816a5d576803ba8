import path from 'node:path';
import { expect, it } from 'vitest';
import { Site, words } from '@/e2e/cli/support';
import { describeLab, useHost } from '@/e2e/lab/vitest';
import { ROOT } from '@/e2e/support/server';

const SCRIPT = path.join(ROOT, 'lib/importers/classic/fixtures/shop.ps1');
const HASH = '$6$shopsalt$Tm90IGEgcmVhbCBoYXNo';

describeLab('a classic configuration with all ten nx resources', () => {
  const host = useHost({ engine: true });
  const site = new Site();

  it('imports, applies, checks as compliant, and shows later drift', async () => {
    await host.writeFile('/etc/shop.hosts', '10.9.0.1 old\n10.0.0.2 cache\n');
    await site.run(words`import ${SCRIPT} --out ${site.path('out')}`);
    await site.run(
      words`host add web-1 --address ${host.address} --port ${host.port} --user deploy --sudo
        --key-file ${site.write('key', host.privateKey)} --fingerprint ${host.fingerprint}`,
    );
    await site.run(words`secret set AccountPassword`, 0, { input: HASH });
    await site.run(words`push ${site.path('out/web-1.dsc.yaml')} --name shop`);
    await site.run(words`apply`);

    const { resources } = (await site.json(words`check`)).hosts[0];
    expect(resources.map(({ status }) => status)).toEqual(Array(15).fill('compliant'));
    expect(await host.exec('getent shadow shop')).toContain(HASH);
    expect(await host.exec('cat /home/shop/.ssh/authorized_keys')).toMatch(/ release\n$/);
    expect(await host.exec('cat /etc/environment')).toMatch(/SHOP_STAGE="?production/);
    expect(await host.exec('systemctl is-active lab-daemon; stat -Lc "%U %a" /srv/current')).toBe(
      'active\nshop 750\n',
    );
    expect(await host.exec('cat /etc/shop.ini /etc/shop.hosts /srv/copy/index.html')).toBe(
      '[server]\nname = WEB-1\nport = 8080\n10.0.0.5 db\n10.0.0.2 cache\n<h1>Welcome</h1>\n',
    );

    await host.exec('chmod 666 /srv/shop/about.html');
    await site.run(words`check`, 2);
    expect(await site.json(words`drift`, 2)).toMatchObject([
      { resource: 'about::Web', property: 'mode' },
    ]);
  });
});
