import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { expect, it, onTestFinished } from 'vitest';
import { ENGINE_FILE } from '@/e2e/lab/engine';
import { RUNTIME_DIRECTORY } from '@/e2e/windows/lab/image.mjs';
import { declare, type useManagedHost } from '@/e2e/resources/testing/managed-host';
import { openEngine, type StepReport } from '@/lib/ssh';

const FOLDER = '/C:/Program Files/Mooring';
const SESSION_MANAGER = String.raw`HKLM\SYSTEM\CurrentControlSet\Control\Session Manager`;
const SERVICING = String.raw`HKLM\SOFTWARE\Microsoft\Windows\CurrentVersion\Component Based Servicing`;

function asset(path: string, content: Buffer) {
  const sha256 = createHash('sha256').update(content).digest('hex');
  const open = () => Readable.from([content]);
  return { path, sha256, size: content.length, executable: false, open };
}

/** These come last, and in this order: they change how the host answers. */
export function transportTests({ host, engine }: ReturnType<typeof useManagedHost>) {
  async function open(sudo = false) {
    const steps: Record<string, string | undefined> = {};
    const onStep = ({ step, detail }: StepReport) => (steps[step] = detail);
    const options = { engineFile: ENGINE_FILE, runtimeDirectory: RUNTIME_DIRECTORY, onStep };
    const session = await openEngine({ ...host.target('deploy'), sudo }, options);
    onTestFinished(() => session.close());
    return { session, steps };
  }

  it('stages assets unchanged, and refuses two that would be one file', async () => {
    const { session, steps } = await open();
    expect(steps.sudo).toBe('Running as deploy, an administrator');
    expect(steps.engine).not.toContain('newly installed');

    const bytes = Buffer.from([0x0d, 0x0a, 0x0a, 0x1a, 0x00, 0xff]);
    const assetDirectory = await session.stage([asset('my files/é.bin', bytes)]);
    const file = declare('File', { path: 'C:\\copy.bin', source: 'my files/é.bin' });
    await engine.apply(file, { job: { assetDirectory } });
    expect(await host.exec('base64 /C:/copy.bin')).toBe(`${bytes.toString('base64')}\n`);
    await expect(session.stage([asset('a', bytes), asset('A', bytes)])).rejects.toThrow(
      'same file',
    );
    expect(await session.bootId()).toBe(await session.bootId());
  });

  it("runs a bundle's resource with the engine's own Node", async () => {
    const manifest = {
      $schema: 'https://aka.ms/dsc/schemas/v3/bundled/resource/manifest.json',
      type: 'Example/Platform',
      version: '1.0.0',
      get: { executable: 'node', args: ['get.js'] },
      schema: { embedded: { type: 'object' } },
    };
    const folder = await (
      await open()
    ).session.stage([
      asset('platform.dsc.resource.json', Buffer.from(JSON.stringify(manifest))),
      asset('get.js', Buffer.from('console.log(JSON.stringify({ is: process.platform }))')),
    ]);
    const instance = declare(manifest.type, { is: 'linux' });
    expect(
      await engine.check(instance, { request: { resourceDirectories: [folder] } }),
    ).toMatchObject({
      differences: [{ property: 'is', actual: 'win32' }],
    });
  });

  it('waits for a lock that is held, and not for one that a crash left', async () => {
    const script = `fs.openSync(process.argv[1], fs.constants.O_CREAT | 1 | 0x10000000);
      fs.writeSync(1, 'held'); fs.readSync(0, Buffer.alloc(1))`;
    const claim = 'C:\\Program Files\\Mooring\\state\\lock\\32-1';
    const node = '../../Installers/nodejs/node';
    const holder = await host.spawn([
      'sh',
      '-c',
      'cat | windows "$@" 2>/dev/null | cat',
      '-',
      node,
      '-e',
      script,
      claim,
    ]);
    await new Promise((resolve) => holder.stdout.once('data', resolve));
    const file = declare('File', { path: 'C:\\locked.txt', content: '' });
    await expect(
      engine.apply(file, { limits: { changeSeconds: 1, readSeconds: 1 } }),
    ).rejects.toThrow('Another apply (process 32)');
    await new Promise((resolve) => holder.on('close', resolve).stdin.end('x'));
    expect(await engine.apply(file)).toMatchObject({ status: 'changed' });
  });

  it('knows Windows behind another SSH server, sees a pending reboot, and uninstalls', async () => {
    engine.disconnect();
    await host.exec(`mv /usr/sbin/sshd.debian /usr/sbin/sshd; systemctl restart ssh
      rm -f '${FOLDER}/state/reboot.json'
      windows reg delete '${SESSION_MANAGER}' /v PendingFileRenameOperations /f || :
      windows reg add '${SERVICING}\\RebootPending' /f`);
    const { session } = await open();
    expect(await session.facts()).toMatchObject({
      os: 'windows',
      platform: 'win32',
      elevated: true,
      rebootPending: true,
    });
    await session.uninstall();
    expect(await host.exec(`ls '/C:/Program Files'`)).not.toContain('Mooring');
  });

  it("keeps to the profile of an account that is no administrator, with the host's own Node", async () => {
    await host.exec(`rmdir /C:/windows/system32/config
      ln -s /C:/Installers/nodejs '/C:/Program Files/nodejs'`);
    await expect(open(true)).rejects.toThrow('deploy is not an administrator');
    const { session } = await open();
    expect(await session.facts()).toMatchObject({ elevated: false });
    await expect(session.reboot()).rejects.toThrow('Only an administrator can reboot');
    expect(await host.exec('ls /C:/users/deploy/AppData/Local/Mooring')).toMatch(/^engine-/);
    expect(await host.exec(`ls '/C:/Program Files'`)).not.toContain('Mooring');
  });
}
