import { setTimeout } from 'node:timers/promises';

/** Like a command, a pause ends at the deadline with the signal's own reason. */
export async function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  await setTimeout(milliseconds, undefined, { signal }).catch(() => signal.throwIfAborted());
}
