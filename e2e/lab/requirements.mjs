import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const PACKAGE_OF_COMMAND = {
  mmdebstrap: 'mmdebstrap',
  'systemd-nspawn': 'systemd-container',
  ip: 'iproute2',
  nsenter: 'util-linux',
  'ssh-keygen': 'openssh-client',
};

/** The Debian packages that the machine running the lab needs. */
export const LAB_PACKAGES = [...Object.values(PACKAGE_OF_COMMAND), 'debian-archive-keyring'];

/** Holds the administrator's commands, whatever PATH the tests were started with. */
export const SYSTEM_PATH = '/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin';

const CAP_NET_ADMIN = 12n;
const CAP_SYS_ADMIN = 21n;

function mayCreateNamespaces() {
  const mask = /^CapEff:\s*(\w+)/m.exec(readFileSync('/proc/self/status', 'utf8'))?.[1] ?? '0';
  return [CAP_NET_ADMIN, CAP_SYS_ADMIN].every((bit) => (BigInt(`0x${mask}`) >> bit) & 1n);
}

/** @param {string} command */
function isInstalled(command) {
  return SYSTEM_PATH.split(delimiter).some((folder) => existsSync(join(folder, command)));
}

/** @returns {string | undefined} Why lab hosts cannot boot here, or nothing when they can. */
export function labUnavailableReason() {
  if (process.platform !== 'linux') return 'the lab needs Linux';
  if (process.getuid?.() !== 0) return 'the lab needs root';
  if (!mayCreateNamespaces()) return 'the lab needs CAP_SYS_ADMIN and CAP_NET_ADMIN';
  const missing = Object.entries(PACKAGE_OF_COMMAND)
    .filter(([command]) => !isInstalled(command))
    .map(([, name]) => name);
  return missing.length > 0 ? `the lab needs these packages: ${missing.join(' ')}` : undefined;
}
