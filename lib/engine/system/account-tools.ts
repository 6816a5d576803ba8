import type { ReadContext } from '@/lib/engine/resources/builtin';
import { findCommand } from './find-command';
import { assertRoot } from './privileges';
import { commandFailure, runCommand } from './run-command';
import { waitForLock } from './wait-for-lock';

/** Runs one of the shadow suite's commands: `useradd`, `groupmod`, `gpasswd` and so on. */
export async function runAccountTool(
  tool: string,
  args: string[],
  context: ReadContext,
  input?: string,
): Promise<void> {
  assertRoot('change users and groups');
  if (!findCommand(tool)) {
    throw new Error(`This host has no ${tool}. Install its package, "shadow" or "passwd".`);
  }
  const result = await waitForLock(/cannot lock .*try again later/, context, () =>
    runCommand(tool, args, context, { input }),
  );
  if (result.exitCode !== 0) throw commandFailure(tool, result);
}

export function assertLocal(account: { name: string; isLocal: boolean }): void {
  if (account.isLocal) return;
  throw new Error(`"${account.name}" comes from a directory service. Change it there.`);
}
