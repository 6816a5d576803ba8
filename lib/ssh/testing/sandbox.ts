import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { generateKeyPair, openEngine, type OpenOptions, type Target } from '@/lib/ssh';
import { startSandboxHost } from '@/lib/ssh/sandbox-server';
import { FAKE_ENGINE } from './fake-engine';

/** A sandbox host that lasts for the current test. */
export async function sandbox() {
  const folder = await mkdtemp(join(tmpdir(), 'mooring-ssh-'));
  const key = generateKeyPair('test');
  const root = join(folder, 'root');
  const workDirectory = join(folder, 'work');
  const host = await startSandboxHost({ root, workDirectory, authorizedKey: key.publicKey });
  onTestFinished(async () => {
    await host.close();
    await rm(folder, { recursive: true });
  });
  const target: Target = {
    address: '127.0.0.1',
    port: host.port,
    user: 'demo',
    credential: { kind: 'key', privateKey: key.privateKey },
    hostKey: host.hostKey,
    sudo: false,
  };
  const open = (options: Partial<OpenOptions> = {}, changes: Partial<Target> = {}) =>
    openEngine(
      { ...target, ...changes },
      { engineFile: FAKE_ENGINE, runtimeDirectory: join(folder, 'runtimes'), ...options },
    );
  return { folder, root, installed: join(workDirectory, 'home/.mooring'), host, target, open };
}
