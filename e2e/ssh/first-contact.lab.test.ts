import { expect, it } from 'vitest';
import { describeLab, useHost } from '@/e2e/lab/vitest';
import { engineFacts, open } from './open';

describeLab('a host without Node', () => {
  const host = useHost();
  const listing = () => host.exec('stat -c "%i %U %a %n" /var/lib/mooring /var/lib/mooring/*');

  it('is given a runtime through sudo with a password, where only root can write', async () => {
    expect(await engineFacts(host.target('alice'))).toEqual({
      uid: 0,
      node: expect.stringMatching(/^\/var\/lib\/mooring\/node-/),
      state: '/var/lib/mooring/state',
    });
    for (const line of (await listing()).trim().split('\n')) expect(line).toMatch(/ root [57]00 /);
  });

  it.each(['root', 'deploy', 'alice'] as const)('uploads nothing more for %s', async (user) => {
    const before = await listing();
    expect(await engineFacts(host.target(user))).toMatchObject({ uid: 0 });
    expect(await listing()).toBe(before);
  });

  it('is left without a process, and then without a file', async () => {
    const running = async () => (await host.tryExec(['pgrep', '-f', 'engine-'])).stdout;
    await expect.poll(running, { timeout: 30_000 }).toBe('');
    await (await open(host.target('alice'))).uninstall();
    expect(await host.exec('find /var/lib /opt /tmp /var/tmp /home -name "*mooring*"')).toBe('');
  });
});
