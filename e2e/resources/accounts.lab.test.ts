import { describe, expect, it } from 'vitest';
import { describeLab } from '@/e2e/lab/vitest';
import { declare, differing, useManagedHost } from './testing/managed-host';

const HASH = '$6$firstsalt$Tm90IGEgcmVhbCBoYXNo';
const OTHER_HASH = '$6$othersalt$QW5vdGhlciBvbmU';

describeLab('accounts', () => {
  const { host, engine } = useManagedHost();
  const passwordOf = async (name: string) =>
    (await host.exec(['getent', 'shadow', name])).split(':')[1];

  describe('Mooring/User', () => {
    it('keeps hashes out of results and out of arguments', async () => {
      for (const tool of ['useradd', 'usermod', 'chpasswd']) {
        const spy = `#!/bin/sh\necho "$0 $*" >>/tmp/arguments\nexec /usr/sbin/${tool} "$@"\n`;
        await host.writeFile(`/usr/local/sbin/${tool}`, spy);
        await host.exec(`chmod +x /usr/local/sbin/${tool}`);
      }
      const other = declare('User', { name: 'kim', passwordHash: OTHER_HASH });
      const results = [
        await engine.converge(declare('User', { name: 'kim', passwordHash: HASH })),
        await engine.check(other),
        await engine.converge(other),
      ];
      expect(await passwordOf('kim')).toBe(OTHER_HASH);
      const commands = await host.exec('cat /tmp/arguments');
      expect(commands).toContain('chpasswd');
      expect(commands + JSON.stringify(results)).not.toContain('salt');
    });

    it('keeps a lock when the password changes, and never unlocks into no password', async () => {
      await engine.converge(declare('User', { name: 'lee', passwordHash: HASH, locked: true }));
      await engine.converge(declare('User', { name: 'lee', passwordHash: OTHER_HASH }));
      expect(await passwordOf('lee')).toBe(`!${OTHER_HASH}`);

      await engine.converge(declare('User', { name: 'guest', locked: false }));
      expect(await passwordOf('guest')).toBe('*');
    });

    it('sees no drift in another spelling of the same thing', async () => {
      await host.exec(['usermod', '-c', 'Alice,Room 1,,', 'alice']);
      const alice = { name: 'alice', group: 1001, groups: [27], home: '/home/alice/' };
      const result = await engine.check(
        declare('User', { ...alice, shell: '/usr/bin/bash', fullName: 'Alice' }),
      );
      expect(result.status).toBe('compliant');
    });

    it('writes a name as text, and keeps the fields after it', async () => {
      await engine.converge(declare('User', { name: 'alice', fullName: 'Zoë "$(id)" O\'Neil' }));
      expect(await host.exec('getent passwd alice')).toContain(':Zoë "$(id)" O\'Neil,Room 1,,:');
    });

    it('leaves other groups alone unless told to purge', async () => {
      await engine.converge(declare('User', { name: 'alice', groups: ['adm'] }));
      expect(await host.exec('id -Gn alice')).toBe('alice adm sudo\n');
      await engine.converge(declare('User', { name: 'alice', groups: [], _purge: true }));
      expect(await host.exec('id -Gn alice')).toBe('alice\n');
    });

    it('joins a group that has its name already', async () => {
      await engine.converge(declare('Group', { name: 'app', gid: 4000 }));
      await engine.converge(declare('User', { name: 'app', system: true }));
      expect(await host.exec('id -g app; test ! -e /home/app')).toBe('4000\n');
    });

    it('undoes a removal exactly, and a creation without taking an older group along', async () => {
      const accounts = () => host.exec('cd /etc; sort passwd shadow group');
      await host.exec('useradd -G adm -c Max,7,, max; chage -d 100 -M 90 max; groupadd older');
      const before = await accounts();
      const changes = [
        declare('User', { name: 'max', _exist: false }),
        declare('User', { name: 'older', uid: 5000 }),
      ];
      await engine.run('apply', changes, { runId: 'accounts' });
      expect(await accounts()).not.toContain('max');
      await engine.undo('accounts');
      expect(await accounts()).toBe(before);
    });

    it('says why it cannot act', async () => {
      const failure = (properties: Record<string, unknown>, user?: 'guest') =>
        engine.failure(declare('User', properties), { user });
      expect(await failure({ name: 'x', groups: ['nope'] })).toContain('There is no group "nope"');
      expect(await failure({ name: 'x', uid: 0 })).toContain('not unique');
      expect(await failure({ name: 'deploy', _exist: false })).toContain('Refusing to remove');
      expect(await failure({ name: 'x' }, 'guest')).toContain('Only root');
      expect((await host.tryExec('id x')).code).toBe(1);
    });
  });

  describe('Mooring/Group', () => {
    const membersOf = async (name: string) =>
      (await host.exec(`getent group ${name}`)).split(':')[3];

    it('adds, excludes and purges members', async () => {
      await engine.converge(declare('Group', { name: 'ops', members: ['guest', 1001] }));
      await engine.converge(declare('Group', { name: 'ops', members: ['deploy'] }));
      expect(await membersOf('ops')).toBe('alice,guest,deploy\n');

      const excluding = declare('Group', { name: 'ops', excludedMembers: ['guest'] });
      expect(differing(await engine.check(excluding))).toEqual(['members']);
      await engine.converge(excluding);
      await engine.converge(declare('Group', { name: 'ops', members: ['alice'], _purge: true }));
      expect(await membersOf('ops')).toBe('alice\n');
    });

    it('makes nothing when a member is unknown', async () => {
      const error = await engine.failure(declare('Group', { name: 'half', members: ['nope'] }));
      expect(error).toContain('There is no user "nope"');
      expect((await host.tryExec('getent group half')).code).toBe(2);
    });
  });
});
