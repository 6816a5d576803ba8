import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { listOptional } from '@/lib/engine/system/read-optional';
import { commandFailure, runChecked, runCommand, tailOf } from '@/lib/engine/system/run-command';
import { waitForLock } from '@/lib/engine/system/wait-for-lock';

const LOCKED = /Could not get lock|(is|was) locked by another process/;
const LISTS_FRESH_MS = 60 * 60 * 1000;

const UNATTENDED = {
  DEBIAN_FRONTEND: 'noninteractive',
  APT_LISTCHANGES_FRONTEND: 'none',
  APT_LISTBUGS_FRONTEND: 'none',
  UCF_FORCE_CONFFOLD: '1',
  // Restarting other services is for notifications to decide.
  NEEDRESTART_MODE: 'l',
};

const KEEP_EDITED_FILES = ['--force-confdef', '--force-confold'];
/** Otherwise an unknown name with a dot or plus in it is tried as a regular expression. */
const LITERAL_NAMES = ['-o', 'APT::Cmd::Pattern-Only=true'];

export function runUnattended(command: string, args: string[], context: ReadContext) {
  return waitForLock(LOCKED, context, () =>
    runCommand(command, args, context, { env: UNATTENDED }),
  );
}

export function aptCache(args: string[], context: ReadContext): Promise<string> {
  return runChecked('apt-cache', [...LITERAL_NAMES, ...args], context);
}

export async function aptGet(args: string[], context: ReadContext): Promise<void> {
  const dpkgOptions = KEEP_EDITED_FILES.flatMap((option) => ['-o', `Dpkg::Options::=${option}`]);
  const all = ['-q', '-y', '-o', 'Dpkg::Use-Pty=0', ...LITERAL_NAMES, ...dpkgOptions, ...args];
  let result = await runUnattended('apt-get', all, context);
  if (result.exitCode !== 0 && result.stderr.includes('dpkg was interrupted')) {
    context.note('An earlier dpkg run was cut off. Finished it with "dpkg --configure -a".');
    await runUnattended('dpkg', [...KEEP_EDITED_FILES, '--configure', '-a'], context);
    result = await runUnattended('apt-get', all, context);
  }
  if (result.exitCode === 0) return;
  // apt explains unmet dependencies on stdout, and only sums them up on stderr.
  const unmet = /^The following packages have unmet[\s\S]*/m.exec(result.stdout)?.[0] ?? '';
  throw commandFailure('apt-get', { ...result, stderr: unmet + result.stderr });
}

/** One dead repository should not stop packages from the others, so trouble is only noted. */
export async function updateLists(context: ReadContext): Promise<void> {
  const { stderr } = await runUnattended('apt-get', ['-q', 'update'], context);
  if (/^(E:|W: Failed)/m.test(stderr)) context.note(`apt-get update: ${tailOf(stderr)}`);
}

const modifiedAt = async (path: string) => (await stat(path).catch(() => undefined))?.mtimeMs ?? 0;

export async function areListsStale(): Promise<boolean> {
  const folder = '/etc/apt/sources.list.d';
  const files = (await listOptional(folder)).map((name) => join(folder, name));
  const edits = await Promise.all(['/etc/apt/sources.list', folder, ...files].map(modifiedAt));
  // Every update passes files through here, while the lists themselves keep the server's dates.
  const updatedAt = await modifiedAt('/var/lib/apt/lists/partial');
  return updatedAt < Math.max(Date.now() - LISTS_FRESH_MS, ...edits);
}
