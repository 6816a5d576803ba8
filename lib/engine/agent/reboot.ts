import { acquireChangeLock, type LockOptions } from '@/lib/engine/host/lock';
import { readSystemFile } from '@/lib/engine/host/operating-system';
import { securityContext } from '@/lib/engine/host/security-context';
import { readLimits } from '@/lib/engine/protocol/limits';
import { findCommand } from '@/lib/engine/system/find-command';
import { runChecked } from '@/lib/engine/system/run-command';

function commandContext() {
  const limits = readLimits({});
  return { limits, signal: AbortSignal.timeout(limits.readSeconds * 1000) };
}

/** Differs after every boot. */
export async function readBootId(): Promise<string> {
  const linux = readSystemFile('/proc/sys/kernel/random/boot_id');
  if (linux) return linux.trim();
  const name = process.platform === 'darwin' ? 'kern.bootsessionuuid' : 'kern.boottime';
  return (await runChecked('sysctl', ['-n', name], commandContext())).trim();
}

/** Returns once the host is going down, if the engine lives that long. */
export async function reboot(root: string | undefined, lock: Omit<LockOptions, 'waitSeconds'>) {
  if (root) throw new Error('A sandbox host cannot be rebooted.');
  if (securityContext() !== 'elevated') {
    throw new Error('Only root can reboot the host. Turn on sudo for it.');
  }
  // Never in the middle of another apply. The lock ends with this process.
  const release = await acquireChangeLock({ ...lock, waitSeconds: readLimits({}).readSeconds });
  // BusyBox has no `shutdown`, and on macOS `reboot` does not stop services first.
  const [command, args] = findCommand('shutdown') ? ['shutdown', ['-r', 'now']] : ['reboot', []];
  await runChecked(command, args, commandContext()).catch((error: unknown) => {
    release();
    throw error;
  });
}
