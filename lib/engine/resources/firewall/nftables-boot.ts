import { existsSync } from 'node:fs';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { findCommand } from '@/lib/engine/system/find-command';
import { runsSystemd } from '@/lib/engine/system/init';
import { runChecked } from '@/lib/engine/system/run-command';
import { editSharedFile } from '@/lib/engine/system/shared-file';

export const SAVED_RULES = '/etc/mooring/firewall.nft';

const UNIT = 'mooring-firewall.service';
const UNIT_LINK = `/etc/systemd/system/sysinit.target.wants/${UNIT}`;
const IFUP_HOOKS = '/etc/network/if-pre-up.d';
const IFUP_HOOK = `${IFUP_HOOKS}/mooring-firewall`;

/**
 * Enabling nftables.service instead would load the host's dormant rules, which may shut SSH out.
 * That service flushes every table, so this one follows each of its starts.
 */
const unitText = (nft: string) => `[Unit]
Description=Firewall rules declared in Mooring
DefaultDependencies=no
Wants=network-pre.target
Before=network-pre.target
After=local-fs.target nftables.service
ConditionPathExists=${SAVED_RULES}

[Service]
Type=oneshot
ExecStart=${nft} -f ${SAVED_RULES}

[Install]
WantedBy=sysinit.target nftables.service
`;

const hookText = (nft: string) => `#!/bin/sh
[ ! -f ${SAVED_RULES} ] || exec ${nft} -f ${SAVED_RULES}
`;

export function loadsAtBoot(): boolean {
  return existsSync(runsSystemd() ? UNIT_LINK : IFUP_HOOK);
}

export async function loadAtBoot(context: ReadContext): Promise<void> {
  const nft = findCommand('nft') ?? 'nft';
  if (runsSystemd()) {
    await editSharedFile(`/etc/systemd/system/${UNIT}`, context, () => unitText(nft));
    await runChecked('systemctl', ['enable', UNIT], context);
  } else if (existsSync(IFUP_HOOKS)) {
    await editSharedFile(IFUP_HOOK, context, () => hookText(nft), 0o755);
  } else {
    throw new Error('The rule would not outlive a reboot: this host has no systemd or ifupdown.');
  }
}
