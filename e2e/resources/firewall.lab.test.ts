import { beforeAll, expect, it } from 'vitest';
import { describeLab } from '@/e2e/lab/vitest';
import { declare, differing, useManagedHost } from './testing/managed-host';
import { reach } from './testing/reach';
import { WITH_FIREWALLD } from './testing/variants';

const rule = (name: string, properties: object) => declare('Firewall', { name, ...properties });
const without = (...names: string[]) => names.map((name) => rule(name, { _exist: false }));

const LISTEN = `printf '[Socket]\\nListenStream=8080\\nAccept=yes\\n[Install]\\nWantedBy=sockets.target\\n' >web.socket
printf '[Service]\\nExecStart=/bin/true\\n' >web@.service
systemctl enable --now web.socket`;

for (const backend of ['nftables', 'firewalld']) {
  describeLab(`Mooring/Firewall on ${backend}`, () => {
    const { host, engine } = useManagedHost({
      packages: backend === 'firewalld' ? WITH_FIREWALLD : [],
    });
    const web = () => reach(host.address, 8080);

    beforeAll(async () => {
      await host.exec(`cd /etc/systemd/system; ${LISTEN}`);
    });

    it('lets the more specific rule win, in any order, and reads back every kind', async () => {
      await engine.converge(rule('web', { port: '8000-8100', action: 'reject' }));
      expect(await web()).toBe('refused');
      const others = [
        rule('office', { port: [8080, 443], source: [`${host.gateway}/24`, '2001:DB8:0::1/32'] }),
        rule("dns; it's #2", { port: 53, protocol: 'any', source: '192.0.2.1', action: 'reject' }),
        rule('ping', { protocol: 'icmp', action: 'drop' }),
        rule('ping6', { protocol: 'icmp', source: '2001:db8::/32' }),
        rule('udp', { protocol: 'udp', action: 'reject' }),
        rule('abuser', { source: '198.51.100.7', action: 'deny' }),
      ];
      await engine.converge(...others);
      expect(await web()).toBe('open');
      expect(await reach(host.address6, 8080)).toBe('refused');
      await engine.converge(...without('web', ...others.map(({ name }) => name)));
      expect(await host.exec('nft list ruleset')).not.toMatch(/8080|8000|mooring/);
    });

    it('refuses to cut the connection in use, though sudo hides it', async () => {
      const ssh = rule('ssh', { port: 22, source: host.gateway });
      const everything = rule('everything', { action: 'deny' });
      const cut = `would cut the SSH connection in use, from ${host.gateway} to port 22`;
      expect((await engine.check(everything)).notes).toEqual([expect.stringContaining(cut)]);
      expect(await engine.failure(everything)).toContain(cut);

      await engine.converge(everything, ssh);
      expect(await reach(host.address, 8080, 300)).toBe('silent');
      expect(await engine.failure(without('ssh')[0]!)).toContain(cut);
      expect(await engine.failure(rule('ssh', { port: 22, source: '192.0.2.1' }))).toContain(cut);
      expect(await reach(host.address, 22)).toBe('open');
      await engine.converge(...without('everything', 'ssh'));
    });

    it('keeps its rules over a reboot', async () => {
      const rules = [
        rule('web', { port: 8080, action: 'reject' }),
        rule('office', { port: 8080, source: host.gateway }),
      ];
      await engine.converge(...rules);
      engine.disconnect();
      await host.exec('touch /run/not-rebooted');
      await host.tryExec('systemctl reboot');
      const isRebooted = async () => (await host.tryExec('test ! -e /run/not-rebooted')).code === 0;
      await expect.poll(isRebooted, { timeout: 60_000, interval: 300 }).toBe(true);
      await host.waitUntilBooted();
      expect((await engine.run('check', rules)).map(differing)).toEqual([[], []]);
      expect([await web(), await reach(host.address6, 8080)]).toEqual(['open', 'refused']);
    });

    if (backend === 'firewalld') {
      it('tells live rules from saved ones, with busctl or with firewall-cmd alone', async () => {
        const open = rule('open', { port: 81 });
        await engine.converge(open);
        await host.exec(`rule=$(firewall-cmd --permanent --list-rich-rules | grep '"81"')
          firewall-cmd --permanent --remove-rich-rule="$rule"`);
        for (const program of ['firewall-cmd', 'busctl']) {
          await host.exec(`mount --bind /bin/false /usr/bin/${program}`);
          expect(differing(await engine.check(open)), program).toEqual(['persistent']);
          await host.exec(`umount /usr/bin/${program}`);
        }
      });

      it('keeps the one rule that lets SSH into a zone', async () => {
        await engine.converge(rule('ssh', { port: 22 }));
        await host.exec('firewall-cmd --remove-service=ssh');
        expect(await engine.failure(without('ssh')[0]!)).toContain('nothing else allows');
      });
    } else {
      it('lives beside other tables, and comes back after their flush', async () => {
        const open = rule('open', { port: 81 });
        await host.exec(['nft', 'add table ip theirs; add chain ip theirs in']);
        await engine.converge(open);
        await host.exec('nft list chain ip theirs in; systemctl restart nftables');
        await expect
          .poll(async () => (await engine.check(open)).status, { timeout: 30_000 })
          .toBe('compliant');
      });

      it('loads its rules through ifupdown on a host without systemd', async () => {
        const open = rule('open', { port: 81 });
        await host.exec('mv /run/systemd/system /run/hidden; mkdir -p /etc/network/if-pre-up.d');
        await engine.converge(open);
        await host.exec('nft flush ruleset; run-parts /etc/network/if-pre-up.d');
        expect((await engine.check(open)).status).toBe('compliant');
      });
    }
  });
}
