import path from 'node:path';
import { codeOf } from '@/lib/engine/text/errors';
import { generateKeyPair } from '@/lib/ssh';
import { startSandboxHost, type SandboxHost } from '@/lib/ssh/sandbox-server';
import { hostRoot, type DemoState } from './folder';
import { HOSTS, LOST_HOST } from './inventory';

export type Sandboxes = Map<string, SandboxHost>;

/** Starts a host as it was last time, or on another port if its own has been taken. */
async function startOne(folder: string, state: DemoState, name: string): Promise<SandboxHost> {
  const record = (state.hosts[name] ??= { hostKey: generateKeyPair(name).privateKey, port: 0 });
  const options = {
    root: hostRoot(folder, name),
    workDirectory: path.join(folder, 'engines', name),
    authorizedKey: state.key.publicKey,
    hostKey: record.hostKey,
  };
  const sandbox = await startSandboxHost({ ...options, port: record.port }).catch((error) => {
    if (codeOf(error) !== 'EADDRINUSE') throw error;
    return startSandboxHost(options);
  });
  record.port = sandbox.port;
  return sandbox;
}

export async function stopSandboxes(sandboxes: Sandboxes): Promise<void> {
  await Promise.all([...sandboxes.values()].map((sandbox) => sandbox.close()));
}

/** Notes each host's key and port in `state`. */
export async function startSandboxes(folder: string, state: DemoState): Promise<Sandboxes> {
  const sandboxes: Sandboxes = new Map();
  try {
    for (const { name } of HOSTS) {
      if (name === LOST_HOST && state.isFilled) continue;
      sandboxes.set(name, await startOne(folder, state, name));
    }
    return sandboxes;
  } catch (error) {
    await stopSandboxes(sandboxes);
    throw error;
  }
}
