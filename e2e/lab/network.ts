import { randomInt } from 'node:crypto';
import { existsSync } from 'node:fs';
import { runChecked } from './process';

const IPV4_RANGE = '10.213';
const IPV6_RANGE = 'fd6d:6f6f:7269';
/** Four addresses each. The last 256 addresses are left for links between two hosts. */
const SLOTS = 255 * 64;

/** A veth pair between this machine and one host, with a subnet to itself. */
export interface Link {
  address: string;
  address6: string;
  /** This machine, as the host sees it. */
  gateway: string;
  cut(): Promise<void>;
  restore(): Promise<void>;
}

const hasIpv6 = existsSync('/proc/net/if_inet6');

function ipv4(slot: number, end: number): string {
  return `${IPV4_RANGE}.${slot >> 6}.${(slot % 64) * 4 + end}`;
}

function ipv6(slot: number, end: number): string {
  return `${IPV6_RANGE}:${(slot + 1).toString(16)}::${end}`;
}

/** Runs `ip` commands here, or in the network namespace of the process `pid`. */
async function ip(commands: string[], pid?: number): Promise<void> {
  const enter = pid === undefined ? [] : ['nsenter', `--target=${pid}`, '--net'];
  await runChecked([...enter, 'ip', '-batch', '-'], { input: `${commands.join('\n')}\n` });
}

function bringUp(device: string, slot: number, end: number): string[] {
  return [
    `link set ${device} up`,
    `address replace ${ipv4(slot, end)}/30 dev ${device}`,
    ...(hasIpv6 ? [`address replace ${ipv6(slot, end)}/64 dev ${device} nodad`] : []),
  ];
}

/** The kernel refuses a second link of the same name, which makes the name a claim on the slot. */
async function claimSlot(pid: number): Promise<number> {
  for (let attempt = 1; ; attempt++) {
    const slot = randomInt(SLOTS);
    try {
      await ip([`link add mlab${slot} type veth peer name eth0 netns ${pid}`]);
      return slot;
    } catch (error) {
      if (attempt === 10) throw error;
    }
  }
}

export async function createLink(pid: number): Promise<Link> {
  const slot = await claimSlot(pid);
  await ip([
    // Without these routes, packets for a host that has stopped would leave this machine.
    `route replace unreachable ${IPV4_RANGE}.0.0/16`,
    ...(hasIpv6 ? [`route replace unreachable ${IPV6_RANGE}::/48`] : []),
    ...bringUp(`mlab${slot}`, slot, 1),
  ]);
  const restore = () => ip(['link set lo up', ...bringUp('eth0', slot, 2)], pid);
  await restore();
  return {
    address: ipv4(slot, 2),
    address6: ipv6(slot, 2),
    gateway: ipv4(slot, 1),
    cut: () => ip(['link set eth0 down'], pid),
    restore,
  };
}

let privateLinks = 0;

/** Joins two hosts directly, and returns the address by which only the first reaches the second. */
export async function createPrivateLink(fromPid: number, toPid: number): Promise<string> {
  const index = privateLinks++;
  const [near, far] = [0, 1].map((end) => `${IPV4_RANGE}.255.${(index % 128) * 2 + end}`);
  const device = `private${index}`;
  await ip([`link add ${device} netns ${fromPid} type veth peer name ${device} netns ${toPid}`]);
  await ip([`address add ${near}/31 dev ${device}`, `link set ${device} up`], fromPid);
  await ip([`address add ${far}/31 dev ${device}`, `link set ${device} up`], toPid);
  return far!;
}
