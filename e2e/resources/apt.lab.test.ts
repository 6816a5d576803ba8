import { beforeEach, expect, it } from 'vitest';
import { describeLab } from '@/e2e/lab/vitest';
import { declare, differing, useManagedHost } from './testing/managed-host';

describeLab('Mooring/Package on apt', () => {
  const { host, engine } = useManagedHost();
  const hello = (properties: object = {}) =>
    declare('Package', { name: 'lab-hello', ...properties });

  beforeEach(async () => {
    await host.exec('dpkg --force-hold --purge lab-hello lab-plugin lab-tool');
  });

  it('installs an exact version, upgrades to the latest and goes back', async () => {
    await engine.converge(hello({ version: '1.0' }));
    expect((await engine.check(hello({ version: 'latest' }))).differences).toEqual([
      { property: 'version', expected: '2.0', actual: '1.0' },
    ]);
    await host.exec('echo edited >/etc/lab-hello.conf');
    await engine.converge(hello({ version: 'latest' }));
    expect(await host.exec('lab-hello; cat /etc/lab-hello.conf')).toBe('lab-hello 2.0\nedited\n');
    await engine.converge(hello({ version: '1.*' }));
    expect(await host.exec('lab-hello')).toBe('lab-hello 1.0\n');
  });

  it('takes a removed package for absent, and purges its files only when told', async () => {
    await engine.converge(hello());
    await engine.converge(hello({ _exist: false }));
    expect(differing(await engine.check(hello()))).toEqual(['_exist']);
    await host.exec('test -e /etc/lab-hello.conf');
    await engine.converge(hello({ _exist: false, _purge: true }));
    await host.exec('test ! -e /etc/lab-hello.conf');
  });

  it('lets an unknown name or version fail alone, and reads no name as a pattern', async () => {
    const results = await engine.run('apply', [
      declare('Package', { name: 'lab.hello' }),
      hello({ version: '3.0' }),
      declare('Package', { name: 'lab-tool' }),
    ]);
    expect(results).toMatchObject([
      { status: 'failed', error: expect.stringContaining('Unable to locate package lab.hello') },
      { status: 'failed', error: expect.stringContaining('They have 2.0, 1.0.') },
      { status: 'changed' },
    ]);
    expect((await host.tryExec('lab-hello')).code).toBe(127);
  });

  it('accepts a provider for a virtual name', async () => {
    expect(await engine.check(declare('Package', { name: 'awk' }))).toMatchObject({
      status: 'compliant',
      notes: ['awk is provided by mawk.'],
    });
  });

  it('installs a file, once sure that it is the declared package', async () => {
    const source = '/opt/lab-repository/lab-hello_1.0_all.deb';
    const wrong = declare('Package', { name: 'lab-tool', source });
    expect(await engine.failure(wrong)).toContain('The source is the package "lab-hello"');
    await engine.converge(hello({ source }));
    expect(await host.exec('lab-hello')).toBe('lab-hello 1.0\n');
  });

  it('respects a hold that the document does not speak of', async () => {
    await engine.converge(hello({ version: '1.0', held: true }));
    expect(await engine.failure(hello({ version: '2.0' }))).toContain('is held');
    await engine.converge(hello({ version: '2.0', held: true }));
    expect(await host.exec('apt-mark showhold; lab-hello')).toBe('lab-hello\nlab-hello 2.0\n');
  });

  it('finishes a package that was left half installed', async () => {
    await host.exec('dpkg --unpack /opt/lab-repository/lab-hello_2.0_all.deb');
    await engine.converge(hello());
    expect(await host.exec('dpkg --audit')).toBe('');

    const tear = '/^Package: lab-hello/,/^$/s/^Status:.*/Status: install reinstreq half-installed/';
    await host.exec(`sed -i '${tear}' /var/lib/dpkg/status; rm /usr/bin/lab-hello`);
    await engine.converge(hello());
    expect(await host.exec('lab-hello')).toBe('lab-hello 2.0\n');
  });

  it("waits for another process's lock, up to the deadline", async () => {
    await host.exec('mkfifo /run/release');
    await host.spawn(
      'apt-get -qq -o DPkg::Pre-Invoke::="touch /run/locked; cat /run/release" install lab-tool',
    );
    await expect.poll(() => host.exec('ls /run'), { timeout: 60_000 }).toMatch(/^locked$/m);
    const late = await engine.apply(hello(), { limits: { changeSeconds: 3 } });
    expect(late.status).toBe('failed');
    expect(`${late.error} ${late.notes}`).toMatch(/lock-frontend.*held by process \d+/);

    const waiting = engine.apply(hello());
    await host.exec('sleep 0.5; echo >/run/release');
    expect((await waiting).status).toBe('changed');
  });

  it('will not undo an install that a later package needs', async () => {
    await engine.apply(declare('Package', { name: 'lab-tool' }), { runId: 'tool' });
    await host.exec('dpkg -i /opt/lab-repository/lab-plugin_1.0_all.deb');
    expect(await engine.tryUndo('tool')).toMatchObject([
      { status: 'failed', error: expect.stringContaining('lab-plugin depends on lab-tool') },
    ]);
    expect(await host.exec('lab-tool; lab-plugin')).toBe('lab-tool 1.0\nlab-plugin 1.0\n');
  });
});
