import { BlockList, isIP, SocketAddress } from 'node:net';

export const familyOf = (network: string) => (network.includes(':') ? 'ipv6' : 'ipv4');

const widthOf = (network: string) => (familyOf(network) === 'ipv6' ? 128 : 32);

export function prefixLength(network: string): number {
  return Number(network.split('/')[1] ?? widthOf(network));
}

/** An address as its octets, or for IPv6 as its eight groups. */
function partsOf(address: string): number[] {
  if (familyOf(address) === 'ipv4') return address.split('.').map(Number);
  // A URL spells out an embedded IPv4 address as groups.
  const halves = new URL(`http://[${address}]`).hostname.slice(1, -1).split('::');
  const [head = [], tail = []] = halves.map((half) => half.split(':').filter(Boolean));
  const gap = Array<string>(8 - head.length - tail.length).fill('0');
  return [...head, ...gap, ...tail].map((group) => parseInt(group, 16));
}

/** As nftables prints it: without host bits, and a single address without a length. */
export function canonicalNetwork(text: string): string {
  const [, address = '', length] = /^([^/%]+)(?:\/(\d+))?$/.exec(text.trim()) ?? [];
  const width = widthOf(address);
  const prefix = Number(length ?? width);
  if (!isIP(address) || prefix > width) {
    throw new Error(`The source "${text}" is not an address, or a network such as 10.0.0.0/8.`);
  }
  const partWidth = width === 32 ? 8 : 16;
  const parts = partsOf(address).map((part, index) => {
    const hostBits = Math.min(Math.max((index + 1) * partWidth - prefix, 0), partWidth);
    return (part >> hostBits) << hostBits;
  });
  const spelt = width === 32 ? parts.join('.') : parts.map((part) => part.toString(16)).join(':');
  const network = new SocketAddress({ address: spelt, family: familyOf(address) }).address;
  return prefix === width ? network : `${network}/${prefix}`;
}

export function networkContains(network: string, address: string): boolean {
  const family = familyOf(network);
  if (family !== familyOf(address)) return false;
  const list = new BlockList();
  list.addSubnet(network.replace(/\/.*/, ''), prefixLength(network), family);
  return list.check(address, family);
}
