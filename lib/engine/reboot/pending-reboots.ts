import { existsSync } from 'node:fs';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { readSystemFile } from '@/lib/engine/host/operating-system';
import { readPrivateJson, writePrivateJson } from '@/lib/engine/system/files/private-store';
import { systemRebootReasons } from '@/lib/engine/system/pending-reboot';

const MOST_REASONS = 20;
/** The time of the last boot is worked out from the clock, which gets adjusted. */
const CLOCK_SLACK_MS = 120_000;

interface Remembered {
  bootId?: string;
  bootedAt: number;
  reasons: string[];
}

const fileIn = (stateDirectory: string) => join(stateDirectory, 'reboot.json');

function thisBoot() {
  const bootId = readSystemFile('/proc/sys/kernel/random/boot_id')?.trim();
  return { bootId, bootedAt: Date.now() - uptime() * 1000 };
}

function reasonsSinceBoot(stateDirectory: string): string[] {
  if (!existsSync(fileIn(stateDirectory))) return [];
  try {
    const kept = readPrivateJson<Remembered>(fileIn(stateDirectory));
    if (!kept) return [];
    const { bootId, bootedAt } = thisBoot();
    const isSameBoot = bootId
      ? kept.bootId === bootId
      : Math.abs(kept.bootedAt - bootedAt) < CLOCK_SLACK_MS;
    return isSameBoot ? kept.reasons : [];
  } catch {
    return [];
  }
}

/** Keeps a resource's reason until the host has rebooted. */
export function rememberReboot(reason: string, stateDirectory: string): void {
  const reasons = [...new Set([...reasonsSinceBoot(stateDirectory), reason])].slice(-MOST_REASONS);
  try {
    writePrivateJson(fileIn(stateDirectory), { ...thisBoot(), reasons } satisfies Remembered);
  } catch {
    // A local run may have no state folder. It still prints the reason.
  }
}

/** Undefined when neither a resource nor the system has asked for a reboot. */
export async function pendingReboots(host: { stateDirectory: string; root: string | undefined }) {
  const reasons = [...reasonsSinceBoot(host.stateDirectory), ...(await systemRebootReasons(host))];
  return reasons.length > 0 ? reasons : undefined;
}
