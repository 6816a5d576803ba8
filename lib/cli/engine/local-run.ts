import { statSync } from 'node:fs';
import { localStateDirectory, sandboxRoot } from '@/lib/engine/host/settings';
import { readLimits } from '@/lib/engine/protocol/limits';
import { createRun } from '@/lib/engine/run/task';
import type { Run } from '@/lib/engine/run/types';
import type { Invocation } from './arguments';
import { CommandError, EXIT } from './exit';
import { createLog } from './log';

let isInterrupted = false;

export function localRun({ options }: Invocation): Run {
  const systemRoot = options['system-root'];
  if (systemRoot !== undefined && !statSync(systemRoot, { throwIfNoEntry: false })?.isDirectory()) {
    throw new CommandError(`The system root ${systemRoot} is not a folder.`, EXIT.badArguments);
  }
  return createRun({
    mode: 'local',
    limits: readLimits(),
    stateDirectory: localStateDirectory(),
    root: sandboxRoot(),
    systemRoot,
    ignoresSettings: options['ignore-settings-file'] !== undefined,
    secrets: {},
    isCancelled: () => isInterrupted,
    log: createLog(options),
  });
}

/** Without a state folder, as in a read-only container, there is no other run to wait for. */
async function takeLock({ stateDirectory, limits, isCancelled, log }: Run) {
  const { acquireChangeLock, LockUnavailable } = await import('@/lib/engine/host/lock');
  try {
    return await acquireChangeLock({
      stateDirectory,
      waitSeconds: limits.readSeconds,
      isCancelled,
    });
  } catch (error) {
    if (!(error instanceof LockUnavailable)) throw error;
    log('info', error.message);
    return undefined;
  }
}

/**
 * Runs `work`, under the host's lock if it makes changes. Ctrl-C does not reach the programs that
 * it starts, which have sessions of their own, so they are ended from here.
 */
export async function supervise<Result>(
  run: Run,
  makesChanges: boolean,
  work: () => Promise<Result>,
): Promise<Result> {
  function interrupt() {
    isInterrupted = true;
    for (const controller of run.underWay) controller.abort(new Error('It was interrupted.'));
  }
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  for (const signal of signals) process.once(signal, interrupt);
  const release = makesChanges ? await takeLock(run) : undefined;
  try {
    return await work();
  } finally {
    release?.();
    for (const signal of signals) process.off(signal, interrupt);
  }
}
