import { define, INTEGER, TEXT } from './define';

interface Network {
  bits: 32n | 128n;
  prefix: bigint;
  first: bigint;
  size: bigint;
}

function parseIpv4(text: string): bigint | undefined {
  const octets = text.split('.');
  const isOctet = (octet: string) => /^(0|[1-9]\d{0,2})$/.test(octet) && Number(octet) < 256;
  if (octets.length !== 4 || !octets.every(isOctet)) return undefined;
  return octets.reduce((address, octet) => (address << 8n) | BigInt(octet), 0n);
}

/** URLs write IPv6 in its shortest form, all in hexadecimal. */
function shortestIpv6(text: string): string | undefined {
  const url = `http://[${text}]`;
  return /^[\da-f:.]+$/i.test(text) && URL.canParse(url)
    ? new URL(url).hostname.slice(1, -1)
    : undefined;
}

function parseIpv6(text: string): bigint | undefined {
  const halves = shortestIpv6(text)?.split('::');
  if (!halves) return undefined;
  const [head = [], tail = []] = halves.map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return BigInt(`0x${groups.map((group) => group.padStart(4, '0')).join('')}`);
}

function addressText(address: bigint, { bits }: Network): string {
  if (bits === 32n) return [24n, 16n, 8n, 0n].map((shift) => (address >> shift) & 255n).join('.');
  const groups = address
    .toString(16)
    .padStart(32, '0')
    .replace(/.{4}\B/g, '$&:');
  return shortestIpv6(groups) ?? groups;
}

function parseNetwork(cidr: string): Network {
  const [, text = '', length] = /^([^/]+)\/(\d{1,3})$/.exec(cidr) ?? [];
  const bits = text.includes(':') ? 128n : 32n;
  const address = bits === 128n ? parseIpv6(text) : parseIpv4(text);
  if (address === undefined || length === undefined || BigInt(length) > bits) {
    throw new Error('the text is not a network such as 10.0.0.0/16 or 2001:db8::/32');
  }
  const size = 1n << (bits - BigInt(length));
  return { bits, prefix: BigInt(length), first: address - (address % size), size };
}

/** The first and last address that a host can have. A link of two addresses uses both. */
function hostRange({ bits, first, size }: Network): [bigint, bigint] {
  const last = first + size - 1n;
  if (size <= 2n) return [first, last];
  return [first + 1n, bits === 32n ? last - 1n : last];
}

export const CIDR_FUNCTIONS = {
  parseCidr: define({
    description: 'The address, mask and usable range of a network.',
    takes: [TEXT],
    returns: ['object'],
    call([cidr]) {
      const network = parseNetwork(cidr);
      const { bits, first, size } = network;
      const [firstHost, lastHost] = hostRange(network);
      return {
        network: addressText(first, network),
        netmask: addressText((1n << bits) - size, network),
        ...(bits === 32n && { broadcast: addressText(first + size - 1n, network) }),
        firstUsable: addressText(bits === 32n ? firstHost : first, network),
        lastUsable: addressText(lastHost, network),
        cidr: Number(network.prefix),
      };
    },
  }),
  cidrHost: define({
    description: 'A host address in a network, where 0 is the first usable one.',
    takes: [TEXT, INTEGER],
    returns: ['string'],
    call([cidr, index]) {
      const network = parseNetwork(cidr);
      if (network.size === 1n) throw new Error('the network is a single address');
      const [first, last] = hostRange(network);
      if (index < 0n || first + index > last) {
        throw new Error(`the index must be from 0 to ${last - first}`);
      }
      return addressText(first + index, network);
    },
  }),
  cidrSubnet: define({
    description: 'One subnet of a network, given the new prefix length and an index.',
    takes: [TEXT, INTEGER, INTEGER],
    returns: ['string'],
    call([cidr, prefix, index]) {
      const network = parseNetwork(cidr);
      if (prefix < network.prefix || prefix > network.bits) {
        throw new Error(`the new prefix must be from ${network.prefix} to ${network.bits}`);
      }
      const size = 1n << (network.bits - prefix);
      const count = network.size / size;
      if (index < 0n || index >= count)
        throw new Error(`the index must be from 0 to ${count - 1n}`);
      return `${addressText(network.first + index * size, network)}/${prefix}`;
    },
  }),
};
