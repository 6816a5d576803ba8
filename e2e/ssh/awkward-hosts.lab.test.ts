import { afterEach, describe, expect, it, vi } from 'vitest';
import { LAB_PASSWORD } from '@/e2e/lab';
import { describeLab, useHost } from '@/e2e/lab/vitest';
import { runOf } from '@/lib/ssh/testing/fake-engine';
import { engineFacts, open } from './open';
import { startSshd, temporarily } from './sshd';

const failure = (kind: string, message: RegExp) => ({
  kind,
  message: expect.stringMatching(message),
});

afterEach(() => vi.unstubAllEnvs());

describeLab('an awkward host', () => {
  const host = useHost({ node: true });
  const uninstalled = () => host.exec('rm -rf /var/lib/mooring /opt/mooring /home/*/.mooring*');
  const withProfile = (line: string) =>
    temporarily(host, `sed -i '1i ${line}' /home/alice/.bashrc`, 'sed -i 1d /home/alice/.bashrc');

  describe('shells', () => {
    it('installs past a login script that prints, even something like a frame', async () => {
      await uninstalled();
      await withProfile(String.raw`printf "Welcome\\n\\036{oops\\nno newline"; echo warning >&2`);
      expect(await engineFacts(host.target('alice'))).toMatchObject({ uid: 0 });
    });

    it('gives up on a login script that waits for input', async () => {
      vi.stubEnv('MOORING_LIMIT_READ_SECONDS', '1');
      await withProfile('read answer');
      await expect(open(host.target('alice'))).rejects.toThrow(/waiting for input|in time/);
    });

    it('gives up on a login script that never stops printing', async () => {
      await withProfile('yes || exit');
      await expect(open(host.target('alice'))).rejects.toThrow(/over 1 MiB/);
    });

    it('installs and uninstalls with tcsh and one session at a time', async () => {
      await uninstalled();
      await temporarily(host, 'chsh -s /bin/tcsh alice', 'chsh -s /bin/bash alice');
      const port = await startSshd(host, 'MaxSessions 1');
      await (await open({ ...host.target('alice'), port })).uninstall();
      expect((await host.tryExec('test -e /var/lib/mooring')).code).toBe(1);
    });

    it('names an account without a shell', async () => {
      await temporarily(host, 'chsh -s /usr/sbin/nologin guest', 'chsh -s /bin/bash guest');
      await expect(open(host.target('guest'))).rejects.toThrow(/login shell.*not available/);
    });

    it('names a server that opens no session', async () => {
      const port = await startSshd(host, 'MaxSessions 0');
      await expect(open({ ...host.target(), port })).rejects.toThrow(/MaxSessions/);
    });
  });

  describe('sudo', () => {
    it.each([
      [undefined, /sudo wants a password.*NOPASSWD/],
      ['wrong', /refused the stored password/],
    ])('explains the password %s', async (sudoPassword, message) => {
      await expect(open({ ...host.target('alice'), sudoPassword })).rejects.toMatchObject(
        failure('sudo', message),
      );
    });

    it('sends a password only when asked, and never in a command line', async () => {
      const unasked = { ...host.target('deploy'), sudoPassword: 'touch /root/leaked' };
      expect(await engineFacts(unasked)).toMatchObject({ uid: 0 });
      await open(host.target('alice'));
      const seen = await host.exec('ls /root; ps -eww -o args; journalctl');
      expect(seen).not.toContain('leaked');
      expect(seen).not.toContain(LAB_PASSWORD);
    });

    it.each([
      ['Defaults:deploy requiretty', /Defaults:deploy !requiretty/],
      ['deploy ALL=(ALL) NOPASSWD: !/bin/sh', /does not let deploy run a shell/],
    ])('names the fix for "%s"', async (rule, message) => {
      await temporarily(host, `echo '${rule}' >/etc/sudoers.d/zz`, 'rm /etc/sudoers.d/zz');
      await expect(open(host.target('deploy'))).rejects.toMatchObject(failure('sudo', message));
    });

    it('says when it is not installed', async () => {
      await temporarily(host, 'mv /usr/bin/sudo /root/', 'mv /root/sudo /usr/bin/');
      await expect(open(host.target('deploy'))).rejects.toMatchObject(
        failure('sudo', /not installed/),
      );
    });
  });

  describe('folders', () => {
    const mounted = (path: string, options: string) =>
      temporarily(host, `mount -t tmpfs -o ${options} tmpfs ${path}`, `umount -l ${path}`);

    it('uses a given one, whatever its name', async () => {
      const workDirectory = `/srv/it's $(a) "folder"`;
      expect(await engineFacts({ ...host.target(), workDirectory })).toMatchObject({
        state: `${workDirectory}/mooring-0/state`,
      });
    });

    it.each([
      ['ro,mode=755', /Read-only file system/],
      ['size=4k,mode=755', /too full|No space/],
      ['mode=777', /another account can write/],
      ['uid=1002,mode=755', /another account can write/],
    ])('says what is wrong with one mounted %s', async (options, message) => {
      await mounted('/mnt', options);
      await host.tryExec('head -c 4096 /dev/zero >/mnt/filler');
      await expect(open({ ...host.target(), workDirectory: '/mnt' })).rejects.toMatchObject(
        failure('install', message),
      );
    });

    it('moves on from a home folder that it cannot write to', async () => {
      await temporarily(host, 'chmod 555 /home/guest', 'chmod 755 /home/guest');
      expect(await engineFacts(host.target('guest'))).toMatchObject({
        uid: 1002,
        state: '/var/tmp/mooring-1002/state',
      });
    });

    it('passes over one that another account made first', async () => {
      await uninstalled();
      await temporarily(
        host,
        'install -d -o guest /var/lib/mooring /var/lib/mooring/state',
        'rm -r /var/lib/mooring',
      );
      expect(await engineFacts(host.target())).toMatchObject({ state: '/opt/mooring/state' });
    });
  });

  it('survives a reset connection, during a run and after closing', async () => {
    const port = await startSshd(host);
    const [busy, closing] = await Promise.all([1, 2].map(() => open({ ...host.target(), port })));
    const outcome = busy.run(runOf(''), () => undefined).catch((error) => error);
    await temporarily(
      host,
      `nft add table inet reset-ssh
       nft add chain inet reset-ssh input '{ type filter hook input priority 0; }'
       nft add rule inet reset-ssh input tcp dport ${port} reject with tcp reset`,
      'nft flush ruleset',
    );
    closing.close();
    await expect(busy.facts()).rejects.toMatchObject({ kind: 'connection-lost' });
    expect(await outcome).toMatchObject({ kind: 'connection-lost' });
  });
});
