import { expect, it } from 'vitest';
import { describeLab } from '@/e2e/lab/vitest';
import { declare, useManagedHost } from './testing/managed-host';

describeLab('Mooring/Script', () => {
  const { host, engine } = useManagedHost();
  const writing = (file: string, setScript: string, more = {}) =>
    declare('Script', { testScript: `test -s ${file}`, setScript, ...more });

  it('honours a late, indented shebang in any language, where nothing may be executed', async () => {
    await host.exec('mount -o remount,noexec /run');
    const perl = '\r\n  #!/usr/bin/perl -w\r\n  open F, ">/tmp/perl";\r\n  print F 6 * 7;';
    const node = '\n\t#!/usr/bin/env node\n\trequire("fs").writeFileSync("/tmp/node", "js")';
    await engine.converge(writing('/tmp/perl', perl));
    await engine.converge(writing('/tmp/node', node));
    expect(await host.exec('cat /tmp/perl /tmp/node; ls /run | grep script || true')).toBe('42js');
  });

  it("runs as a user, with that user's groups and home and the given variables", async () => {
    const setScript = 'echo "$(id -Gn) $PWD $HOME $WORD" >/tmp/who';
    await engine.converge(
      writing('/tmp/who', setScript, { user: 'alice', env: { WORD: '$(id)' } }),
    );
    expect(await host.exec('cat /tmp/who')).toBe('alice sudo /home/alice /home/alice $(id)\n');
  });

  it('gives a script that asks for input none', async () => {
    await engine.converge(writing('/tmp/asked', 'read answer || echo nothing >/tmp/asked'));
  });

  it('returns while a daemon that the script started lives on', async () => {
    await engine.converge(writing('/tmp/daemon', 'sleep 600 & echo $! >/tmp/daemon'));
    expect(await host.exec('cat /proc/$(cat /tmp/daemon)/comm')).toBe('sleep\n');
  });

  it('ends a script and its children at the deadline', async () => {
    const stuck = writing('/tmp/never', 'sleep 601 & wait');
    expect(await engine.failure(stuck, { limits: { changeSeconds: 1 } })).toMatch(/1 s/);
    await expect
      .poll(() => host.exec('ps -eo args'), { timeout: 30_000 })
      .not.toContain('sleep 601');
  });

  it('fails with what the script said, or when the test still fails', async () => {
    expect(await engine.failure(writing('/tmp/never', 'echo no space >&2; exit 3'))).toContain(
      'setScript failed with exit code 3: no space',
    );
    expect(await engine.failure(writing('/tmp/never', 'true'))).toContain('testScript');
  });

  it("shows getScript's output in a check, which runs no setScript", async () => {
    const result = await engine.check(
      writing('/tmp/never', 'echo x >/tmp/never', { getScript: 'echo all quiet' }),
    );
    expect(result).toMatchObject({ status: 'drifted', notes: ['getScript: all quiet'] });
    expect((await host.tryExec('test -e /tmp/never')).code).toBe(1);
  });

  it('drifts while its interpreter is missing, and then changes nothing', async () => {
    const testScript = '#!/usr/bin/ruby\nexit 1';
    const script = writing('/tmp/never', 'echo x >/tmp/never', { testScript });
    expect((await engine.check(script)).differences).toMatchObject([{ actual: 'cannot run' }]);
    expect(await engine.failure(script)).toContain('Cannot run /usr/bin/ruby');
    expect((await host.tryExec('test -e /tmp/never')).code).toBe(1);
  });

  it('runs without a test only when notified, and may ask for a reboot', async () => {
    const notify = ["[resourceId('Mooring/Script', 'Script')]"];
    const instances = [
      declare('Script', { setScript: 'echo ran >>/tmp/runs', rebootRequired: true }),
      declare('File', { path: '/tmp/trigger', content: 'x' }, { notify }),
    ];
    expect(await engine.facts()).toMatchObject({ rebootPending: false });
    await engine.converge(...instances);
    expect(await host.exec('cat /tmp/runs')).toBe('ran\n');
    expect(await engine.facts()).toMatchObject({ rebootPending: true });
  });
});
