import { expect, it } from 'vitest';
import { describeLab } from '@/e2e/lab/vitest';
import { declare, useManagedHost } from '@/e2e/resources/testing/managed-host';

const notifying = (resource: string) => ({ notify: [`[resourceId(${resource})]`] });

describeLab('files on a real host', () => {
  const { host, engine } = useManagedHost();
  const undo = (runId: string, operation: 'preview' | 'apply' = 'apply') =>
    engine.run(operation, [], { request: { configurations: [], undo: { runId } } });
  const statuses = (results) =>
    results.map(({ name, status, error }) => `${name} ${error ?? status}`);

  it('keeps ACLs and extended attributes', async () => {
    await host.exec(
      'echo old > /srv/f; setfacl -m u:alice:rw /srv/f; setfattr -n user.note -v kept /srv/f',
    );
    await engine.converge(declare('File', { path: '/srv/f', content: 'one' }));
    await engine.converge(declare('File', { path: '/srv/f', content: 'two', mode: '0660' }));
    const attributes = await host.exec('getfacl -p /srv/f; getfattr -d /srv/f; cat /srv/f');
    expect(attributes).toMatch(/user:alice:rw-\n[^]*other::---[^]*user.note="kept"\s+two$/);
  });

  it('writes a bind-mounted file in place, even in a read-only folder', async () => {
    await host.exec(`cd /srv; echo a long old text > real; mkdir ro; touch bound ro/bound
      mount --bind real bound; mount --bind -o ro ro ro; mount --bind real ro/bound`);
    for (const path of ['/srv/bound', '/srv/ro/bound']) {
      await engine.converge(declare('File', { path, content: path, validate: 'grep -q srv' }));
      expect(await host.exec('cat /srv/real')).toBe(path);
    }
  });

  it('keeps the old file when the disk is full or visudo objects', async () => {
    await host.exec(
      'mkdir /srv/small; mount -t tmpfs -o size=16k none /srv/small; echo old > /srv/small/f',
    );
    const big = declare('File', { path: '/srv/small/f', content: 'x'.repeat(99_000) });
    expect(await engine.failure(big)).toBe('/srv/small/f: no space left on device.');
    const sudoers = { path: '/etc/sudoers.d/x', content: 'no good', validate: 'visudo -cf %s' };
    expect(await engine.failure(declare('File', sudoers))).toContain('syntax error');
    expect(await host.exec('ls -A /srv/small; cat /srv/small/f')).toBe('f\nold\n');
  });

  it("refuses a user's link to root's keys, and says when sudo is missing", async () => {
    const keys = await host.exec('cat /root/.ssh/authorized_keys');
    await host.exec('useradd -m eve; runuser -u eve -- ln -s /root/.ssh /home/eve/.ssh');
    const key = declare('AuthorizedKey', { user: 'eve', key: host.publicKey, _exist: false });
    expect(await engine.failure(key)).toContain('Refusing to follow the link /home/eve/.ssh');
    expect(await host.exec('cat /root/.ssh/authorized_keys')).toBe(keys);
    const motd = declare('File', { path: '/etc/hostname', content: 'x' });
    expect(await engine.failure(motd, { user: 'guest' })).toContain('need sudo');
  });

  it('agrees with sshd about the settings that count', async () => {
    await host.exec(`cd /etc/ssh; printf 'MaxAuthTries 9\\nMatch User guest\\nMaxSessions 7\\n' > sshd_config.d/50-a.conf
      printf 'Match all\\nX11Forwarding yes\\n' >> sshd_config`);
    const values = {
      MaxAuthTries: 4,
      X11Forwarding: false,
      MaxSessions: 8,
      'Match User alice': { PermitTTY: false },
    };
    await engine.converge(
      declare('Settings', { path: '/etc/ssh/sshd_config', values, validate: 'sshd -t -f %s' }),
    );
    const effective = (await host.exec('sshd -T -C user=alice,host=h,addr=127.0.0.1')).split('\n');
    expect(effective).toEqual(
      expect.arrayContaining([
        'maxauthtries 4',
        'x11forwarding no',
        'maxsessions 8',
        'permittty no',
      ]),
    );
  });

  it('sets variables that a login gets back, and jobs that cron takes', async () => {
    const value = 'say "hi" $HOME';
    await engine.converge(
      declare('Environment', { name: 'GREETING', value }),
      declare('Cron', {
        name: 'stamp',
        user: 'alice',
        schedule: '0 3 * * MON',
        command: 'date +%F',
      }),
    );
    expect(await host.exec('su - alice -c "printenv GREETING"')).toBe(`${value}\n`);
    expect(await host.exec('crontab -u alice -l')).toBe(
      '# Mooring: stamp\n0 3 * * MON date +\\%F\n',
    );
  });

  it('installs neighbours in one transaction, and fails a bad name alone', async () => {
    const transactions = async () =>
      Number(await host.exec('grep -c ^Start-Date /var/log/apt/history.log || true'));
    const packages = (...names) => names.map((name) => declare('Package', { name }));
    const before = await transactions();
    await engine.run('apply', packages('lab-hello', 'lab-plugin'), { runId: 'packages' });
    expect(await transactions()).toBe(before + 1);
    expect(statuses(await undo('packages'))).toEqual(['lab-plugin changed', 'lab-hello changed']);
    expect((await host.tryExec('dpkg -L lab-tool')).code).toBe(1);
    const results = await engine.run('apply', packages('lab-missing', 'lab-daemon'));
    expect(results.map(({ status }) => status)).toEqual(['failed', 'changed']);
  });

  it('undoes accounts and a file, and restarts the service again', async () => {
    const resources = [
      declare('Service', { name: 'cron', state: 'running' }),
      declare('Group', { name: 'shop' }),
      declare('User', { name: 'clerk', groups: ['shop'] }),
      declare(
        'FileLine',
        { path: '/etc/default/cron', line: 'A=1' },
        notifying("'Mooring/Service', 'cron'"),
      ),
    ];
    const pid = () => host.exec('systemctl show -p MainPID cron');
    const pids = [await pid()];
    await engine.run('apply', resources, { runId: 'accounts' });
    pids.push(await pid());
    const expected = (status) =>
      ['FileLine', 'clerk', 'shop', 'cron'].map((name) => `${name} ${status}`);
    expect(statuses(await undo('accounts', 'preview'))).toEqual(expected('drifted'));
    expect(statuses(await undo('accounts'))).toEqual(expected('changed'));
    expect(new Set([...pids, await pid()]).size).toBe(3);
    expect(
      await host.exec(
        'grep -E "^(shop|clerk|A=1)" /etc/group /etc/passwd /etc/default/cron || true',
      ),
    ).toBe('');
  });

  it('delivers a notification after the engine was killed', async () => {
    const setScript = 'touch /run/killed; kill -KILL $PPID';
    const resources = [
      declare('File', { path: '/srv/notifier' }, notifying("'Mooring/Service', 'cron'")),
      declare('Script', { testScript: 'test -e /run/killed', setScript }),
      declare('Service', { name: 'cron', state: 'running' }),
    ];
    await expect(engine.run('apply', resources)).rejects.toThrow();
    engine.disconnect();
    const results = await engine.run('apply', resources);
    expect(statuses(results)).toEqual(['File compliant', 'Script compliant', 'cron changed']);
  });
});
