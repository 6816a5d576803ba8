import { describe, expect, it } from 'vitest';
import { describeLab } from '@/e2e/lab/vitest';
import { declare, differing, useManagedHost } from './testing/managed-host';

describeLab('settings and processes of a host', () => {
  const { host, engine } = useManagedHost();

  // Lab hosts share a kernel, and have only the net.* parameters to themselves.
  describe('Mooring/Sysctl', () => {
    const sysctl = (name: string, value: unknown) => declare('Sysctl', { name, value });

    it('sets several numbers, in a file that sysctl itself reads', async () => {
      await engine.converge(sysctl('net/ipv4/ip_local_port_range', '20000   50000'));
      await host.exec('sysctl -w net.ipv4.ip_local_port_range="30000 40000"');
      expect(await host.exec('sysctl -n -p /etc/sysctl.d/99-zz-mooring.conf')).toBe(
        '20000 50000\n',
      );
      expect(
        (await engine.check(sysctl('net.ipv4.ip_local_port_range', '20000\t50000'))).status,
      ).toBe('compliant');
    });

    it('saves nothing that the kernel refuses', async () => {
      expect(await engine.failure(sysctl('net.ipv4.ip_default_ttl', 999))).toContain('refused');
      expect(await engine.failure(sysctl('net.ipv4.no_such', 1))).toContain('no such parameter');
      expect(await host.exec('cat /etc/sysctl.d/*.conf')).not.toMatch(/default_ttl|no_such/);
    });

    it('names a later file that would win at boot', async () => {
      await host.writeFile('/etc/sysctl.d/zzz.conf', 'net.ipv4.tcp_fin_timeout=10\n');
      const result = await engine.apply(sysctl('net.ipv4.tcp_fin_timeout', 20));
      expect(result.status).toBe('failed');
      expect(result.notes).toContain('At boot, /etc/sysctl.d/zzz.conf sets it to "10".');
    });
  });

  it('Mooring/Hostname keeps the name resolvable, and ignores its case', async () => {
    await engine.converge(declare('Hostname', { name: 'web-7.example.com' }));
    expect(await host.exec('cat /etc/hostname; hostname -f; hostname -i')).toBe(
      'web-7.example.com\nweb-7.example.com\n127.0.1.1\n',
    );
    const shouted = declare('Hostname', { name: 'WEB-7.example.com' });
    expect((await engine.check(shouted)).status).toBe('compliant');
  });

  describe('Mooring/Process', () => {
    it('tells processes apart by arguments and user', async () => {
      const sleeper = (more: object) => declare('Process', { path: 'sleep', ...more });
      await engine.converge(sleeper({ arguments: [701], user: 'guest' }));
      await engine.converge(sleeper({ arguments: '701', user: 'alice' }));
      await engine.converge(sleeper({ arguments: '702', user: 'guest' }));
      await engine.converge(sleeper({ arguments: '701', user: 'guest', _exist: false }));
      expect(await host.exec('ps -C sleep -o user:5=,args= | sort')).toBe(
        'alice /usr/bin/sleep 701\nguest /usr/bin/sleep 702\n',
      );
    });

    it('runs a script past the connection, and does not take its reader for it', async () => {
      await host.writeFile('/opt/job', '#!/usr/bin/env perl\n$|=1; print $ENV{WORD}; sleep 600;\n');
      await host.exec('chmod +x /opt/job; systemd-run --unit reader tail -f /opt/job');
      const job = { path: '/opt/job', env: { WORD: 'hi' }, logFile: '/var/log/job' };
      await engine.converge(declare('Process', job));
      engine.disconnect();
      await expect.poll(() => host.exec('cat /var/log/job'), { timeout: 30_000 }).toBe('hi');
      await engine.converge(declare('Process', { ...job, _exist: false }));
      await host.exec('systemctl is-active reader');
    });

    it('restarts when notified', async () => {
      const worker = declare('Process', { path: 'sleep', arguments: [703] });
      const notify = ["[resourceId('Mooring/Process', 'Process')]"];
      const pids = () => host.exec(['pgrep', '-fx', '/usr/bin/sleep 703']);
      await engine.converge(worker);
      const first = await pids();
      await engine.converge(
        declare('File', { path: '/etc/worker', content: 'x' }, { notify }),
        worker,
      );
      expect(await pids()).toMatch(/^\d+\n$/);
      expect(await pids()).not.toBe(first);
    });

    it('fails for a program that is missing or ends', async () => {
      const missing = declare('Process', { path: '/opt/missing' });
      expect(differing(await engine.check(missing))).toEqual(['_exist']);
      expect(await engine.failure(missing)).toContain('/opt/missing does not exist');
      await engine.failure(declare('Process', { path: 'false' }));
    });
  });
});
