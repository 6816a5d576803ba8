import type { ReadContext } from '@/lib/engine/resources/builtin';
import { findCommand } from '@/lib/engine/system/find-command';
import { readOptional } from '@/lib/engine/system/read-optional';
import { apk } from './apk';
import { apt } from './apt';
import { dnf } from './dnf';
import type { PackageManager } from './manager';
import { zypper } from './zypper';

const MANAGERS = [
  { manager: apt, command: 'apt-get', systems: /\b(debian|ubuntu)\b/ },
  { manager: dnf, command: 'dnf', systems: /\b(fedora|rhel|centos)\b/ },
  { manager: zypper, command: 'zypper', systems: /\b(suse|opensuse|sles)\b/ },
  { manager: apk, command: 'apk', systems: /\balpine\b/ },
];

/** The system's own manager wins, since Debian can install dnf and Fedora can install apt. */
export function detectManager(context: ReadContext): Promise<PackageManager> {
  return context.shared('packages:manager', async () => {
    const family = (await readOptional('/etc/os-release'))?.match(/^ID(_LIKE)?=.*/gm)?.join() ?? '';
    const native = MANAGERS.filter(({ systems }) => systems.test(family));
    const found = [...native, ...MANAGERS].find(({ command }) => findCommand(command));
    if (!found) throw new Error('This host has none of apt, dnf, zypper and apk.');
    return found.manager;
  });
}
