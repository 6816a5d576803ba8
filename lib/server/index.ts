import type { Service } from './lifetime';
import type { RunningServer, ServeOptions } from './serve';

export { backUp, restore } from './backup';
export { createToken, recoverAdmin } from './commands';
export { runUntilSignal } from './lifetime';
export { rotateKey } from './rotate-key';
export { defaultDataDirectory } from './settings';
export type { RunningServer };

// The web server and the worker load on demand, which keeps the short commands quick.

export async function serve(options?: ServeOptions): Promise<RunningServer> {
  return (await import('./serve')).serve(options);
}

export async function runWorker(options?: { dataDirectory?: string }): Promise<Service> {
  return (await import('./worker')).runWorker(options);
}
