import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { CACHE_DIRECTORY } from '@/e2e/lab/image.mjs';
import { openEngine, type OpenOptions, type Target } from '@/lib/ssh';
import { FAKE_ENGINE } from '@/lib/ssh/testing/fake-engine';

/** Opens a session that lasts for the current test. */
export async function open(target: Target, options: Partial<OpenOptions> = {}) {
  const runtimeDirectory = join(CACHE_DIRECTORY, 'runtimes');
  const session = await openEngine(target, {
    engineFile: FAKE_ENGINE,
    runtimeDirectory,
    ...options,
  });
  onTestFinished(() => session.close());
  return session;
}

/** Who the engine runs as, and from where. */
export async function engineFacts(target: Target, options?: Partial<OpenOptions>) {
  const session = await open(target, options);
  const { uid, execPath, argv } = await session.facts();
  session.close();
  return { uid, node: execPath, state: (argv as string[]).at(-1) };
}
