import type { Host } from '@/lib/fleet/generated/client';
import { LONGEST_JUMP_CHAIN } from '@/lib/fleet/hosts/settings';
import { nameKey } from '@/lib/fleet/storage/text';
import type { InventoryHost } from '@/lib/importers/inventory';
import type { Report } from './report';

type StoredHost = Pick<Host, 'id' | 'name' | 'jumpId'>;

function withoutRepeats(hosts: InventoryHost[], report: Report): InventoryHost[] {
  const seen = new Map<string, InventoryHost>();
  for (const host of hosts) {
    const first = seen.get(nameKey(host.name));
    if (!first) seen.set(nameKey(host.name), host);
    else
      report.error(
        host,
        `"${host.name}" differs only in case from the host on line ${first.line}.`,
      );
  }
  return [...seen.values()];
}

function jumpFault(name: string, jumps: Map<string, string | undefined>): string | undefined {
  const chain = [name];
  for (let hop = jumps.get(nameKey(name)); hop !== undefined; hop = jumps.get(nameKey(hop))) {
    if (!jumps.has(nameKey(hop))) return `There is no host "${hop}" to jump through.`;
    const isCircle = chain.map(nameKey).includes(nameKey(hop));
    chain.push(hop);
    if (isCircle) return `The jump hosts form a circle: ${chain.join(' → ')}.`;
    if (chain.length > LONGEST_JUMP_CHAIN + 1) {
      return `${name} would be behind more than ${LONGEST_JUMP_CHAIN} other hosts.`;
    }
  }
  return undefined;
}

/** The hosts that fit in with those that are stored. The others are reported. */
export function fittingHosts(
  listed: InventoryHost[],
  stored: StoredHost[],
  report: Report,
): InventoryHost[] {
  const hosts = withoutRepeats(listed, report);
  const names = new Map<number | null, string>(stored.map(({ id, name }) => [id, name]));
  const jumps = new Map(stored.map(({ name, jumpId }) => [nameKey(name), names.get(jumpId)]));
  for (const { name, jump } of hosts) jumps.set(nameKey(name), jump ?? jumps.get(nameKey(name)));

  return hosts.filter((host) => {
    const fault = jumpFault(host.name, jumps);
    if (fault) report.error(host, fault);
    return !fault;
  });
}
