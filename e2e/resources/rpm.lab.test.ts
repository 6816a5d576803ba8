import { readFile } from 'node:fs/promises';
import { beforeAll, beforeEach, expect, it } from 'vitest';
import { describeLab } from '@/e2e/lab/vitest';
import { declare, useManagedHost } from './testing/managed-host';
import { WITH_DNF, WITH_ZYPPER_AND_OPENRC } from './testing/variants';

const SYSTEMS = [
  { manager: 'dnf', id: 'fedora', packages: WITH_DNF },
  { manager: 'zypper', id: 'opensuse-leap', packages: WITH_ZYPPER_AND_OPENRC },
];

for (const { manager, id, packages } of SYSTEMS) {
  describeLab(`Mooring/Package on ${manager}`, () => {
    const { host, engine } = useManagedHost({ packages });
    const named = (name: string, properties: object = {}) =>
      declare('Package', { name, ...properties });
    const hello = (properties?: object) => named('lab-hello', properties);
    const installed = () => host.exec("rpm -qa 'lab-*' --qf '%{NAME} %{EVR}\\n' | sort");

    beforeAll(async () => {
      const input = await readFile(new URL('testing/rpm-repository.sh', import.meta.url));
      await host.exec(['sh'], { input });
      await host.exec(`rm /etc/os-release; echo ID=${id} >/etc/os-release`);
    });

    beforeEach(async () => {
      await host.exec("rpm -qa 'lab-*' | xargs -r rpm -e");
    });

    it('moves between exact, prefixed and latest versions', async () => {
      await engine.converge(hello({ version: '1.9' }));
      expect((await engine.check(hello({ version: 'latest' }))).differences).toEqual([
        { property: 'version', expected: '1:2.0-1', actual: '1.9-1' },
      ]);
      await engine.converge(hello({ version: 'latest' }));
      expect(await installed()).toBe('lab-hello 1:2.0-1\n');
      await engine.converge(hello({ version: '1.*' }));
      expect(await installed()).toBe('lab-hello 1.10-1\n');
    });

    it('installs neighbours in one transaction, and removes only what is named', async () => {
      await engine.converge(hello(), named('lab-plugin'));
      const transactions = await host.exec("rpm -qa 'lab-*' --qf '%{INSTALLTID}\\n' | sort -u");
      // zypper runs rpm once for each package of a transaction.
      if (manager === 'dnf') expect(transactions).toMatch(/^\d+\n$/);
      expect((await engine.check(named('lab-virtual'))).status).toBe('compliant');
      await engine.converge(hello({ _exist: false }), named('lab-plugin', { _exist: false }));
      expect(await installed()).toBe('lab-tool 1.0-1\n');
    });

    it('installs a file, and fails on what no repository has', async () => {
      const source = '/opt/rpms/noarch/lab-hello-1.9-1.noarch.rpm';
      const unsigned = manager === 'zypper' ? '--allow-unsigned-rpm' : [];
      await engine.converge(hello({ source, arguments: unsigned }));
      expect(await engine.failure(named('lab-missing'))).toContain('lab-missing');
      expect(await installed()).toBe('lab-hello 1.9-1\n');
    });

    it('holds and releases', async () => {
      await engine.converge(hello({ version: '1.9', held: true }));
      await host.exec(manager === 'dnf' ? 'dnf -y upgrade' : 'zypper -n update');
      expect(await installed()).toBe('lab-hello 1.9-1\n');
      await engine.converge(hello({ version: '1.10', held: false }));
    });

    it('undoes an upgrade, and an install with its dependencies', async () => {
      await engine.converge(hello({ version: '1.9' }));
      await engine.run('apply', [hello({ version: '2.0' }), named('lab-plugin')], {
        runId: 'both',
      });
      expect(await installed()).toContain('lab-tool');
      await engine.undo('both');
      expect(await installed()).toBe('lab-hello 1.9-1\n');
    });
  });
}
