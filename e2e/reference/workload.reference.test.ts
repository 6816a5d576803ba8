import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { describeLab, useHost } from '@/e2e/lab/vitest';
import { ROOT, scratchFolder, startServer } from '@/e2e/support/server';

/** Inode and change time give away a rewrite, even one with the same content. */
const FOOTPRINT = `find /srv /etc/passwd /etc/group /etc/shadow /var/lib/dpkg/status -printf '%p %i %C@\\n' | sort
systemctl show -p MainPID cron dbus ssh systemd-journald systemd-logind`;

describeLab('the reference workload', () => {
  const host = useHost();

  it('converges on a host without Node, and a second apply changes nothing', async () => {
    const folder = scratchFolder();
    onTestFinished(() => rmSync(folder, { recursive: true }));
    execFileSync(process.execPath, [path.join(ROOT, '../shared/bench/workload.mjs'), folder]);
    writeFileSync(path.join(folder, 'key'), host.privateKey, { mode: 0o600 });
    const server = await startServer();
    onTestFinished(async () => void (await server.stop()));

    async function mooring(line: string, expectedCode = 0) {
      const { code, stdout, stderr } = await server.cli(line.split(' '), { cwd: folder });
      expect(code, `mooring ${line}\n${stdout}${stderr}`).toBe(expectedCode);
      return stdout;
    }
    const json = async (line: string, code?: number) =>
      JSON.parse(await mooring(`${line} -o json`, code));

    await mooring(
      `host add web --address ${host.address} --user deploy --sudo --key-file key --fingerprint ${host.fingerprint}`,
    );
    await mooring('push reference.dsc.json --name reference --target web');
    expect((await json('check', 2)).hosts[0].resources).toHaveLength(100);

    await mooring('apply');
    expect(await host.exec('cat /srv/l3/f13.conf')).toBe('key13=value '.repeat(80));
    expect(await host.exec('id bu4')).toContain('uid=3004(bu4) gid=3004(bg4)');
    expect(await json('drift')).toEqual([]);

    const before = { host: await host.exec(FOOTPRINT), history: await json('history') };
    const { resources } = (await json('apply')).hosts[0];
    expect(resources).toHaveLength(100);
    for (const resource of resources)
      expect(resource).toMatchObject({ status: 'compliant', differences: [] });
    expect({ host: await host.exec(FOOTPRINT), history: await json('history') }).toEqual(before);
  });
});
