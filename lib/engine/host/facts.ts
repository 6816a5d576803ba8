import * as os from 'node:os';
import type { JsonObject } from '@/lib/engine/json/values';
import { readOperatingSystem, readSystemFile } from './operating-system';
import { securityContext } from './security-context';

const MIB = 1024 * 1024;

/** Hardened hosts can refuse a call such as this, which must not cost the other facts. */
function orElse<Fact>(read: () => Fact, fallback: Fact): Fact {
  try {
    return read();
  } catch {
    return fallback;
  }
}

function addresses(): string[] {
  return Object.values(os.networkInterfaces())
    .flatMap((entries) => entries ?? [])
    .filter(({ internal, address }) => !internal && !address.startsWith('fe80:'))
    .map(({ address }) => address)
    .sort();
}

/**
 * What seldom changes about a host. A sandbox answers from its own `etc` files where it has them,
 * and does not give away the addresses of the machine around it.
 */
export function gatherFacts(root: string | undefined): JsonObject {
  const system = readOperatingSystem(root);
  return {
    os: system.id,
    osVersion: system.version,
    osName: system.name,
    osFamily: system.family,
    ...(system.codename && { osCodename: system.codename }),
    platform: process.platform,
    arch: process.arch,
    hostname: (root && readSystemFile('/etc/hostname', root)?.trim()) || os.hostname(),
    kernel: os.release(),
    cpus: os.availableParallelism(),
    memoryMiB: Math.round(os.totalmem() / MIB),
    addresses: root ? [] : orElse(addresses, []),
    user: orElse<string | null>(() => os.userInfo().username, null),
    elevated: securityContext() === 'elevated',
    nodeVersion: process.versions.node,
  };
}
