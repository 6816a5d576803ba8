import { setTimeout as sleep } from 'node:timers/promises';
import { readLimits } from '@/lib/engine/protocol/limits';
import { HostError } from './errors';
import type { EngineSession } from './types';
import { unlessAborted } from './waiting';

const PAUSE_MS = 2000;

export interface RebootOptions {
  signal?: AbortSignal;
  /** By default, the limit for a change. */
  deadlineSeconds?: number;
  /** Called once the host has taken the order, before the wait for it. */
  onAccepted?: () => Promise<unknown>;
}

async function openIfRebooted(reopen: () => Promise<EngineSession>, bootBefore: string) {
  const session = await reopen();
  try {
    if ((await session.bootId()) !== bootBefore) return session;
    throw new HostError('unreachable', 'It is still running, and has not rebooted.');
  } catch (error) {
    session.close();
    throw error;
  }
}

/** Reboots the host and returns a new session once it is back. A refusal leaves `session` open. */
export async function rebootAndReconnect(
  session: EngineSession,
  reopen: () => Promise<EngineSession>,
  { signal, onAccepted, deadlineSeconds = readLimits().changeSeconds }: RebootOptions = {},
): Promise<EngineSession> {
  const bootBefore = await session.bootId();
  signal?.throwIfAborted();
  await session.reboot();
  await onAccepted?.();

  const deadline = Date.now() + deadlineSeconds * 1000;
  for (;;) {
    await unlessAborted(sleep(PAUSE_MS), signal);
    try {
      return await openIfRebooted(reopen, bootBefore);
    } catch (error) {
      // On its way down or up a host fails in many ways, sign-in and sudo among them.
      if (!(error instanceof HostError) || error.kind === 'host-key-changed') throw error;
      if (Date.now() < deadline) continue;
      const late = `The host was not back ${deadlineSeconds} seconds after it was told to reboot.`;
      throw new HostError('unreachable', `${late} ${error.message}`);
    }
  }
}
