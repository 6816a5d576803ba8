import { createHmac } from 'node:crypto';
import { DEFAULT_PORT, hostKeyOf, meaningfulLines } from '@/lib/importers/inventory/fields';
import type { Problems } from '@/lib/importers/inventory/problems';
import type { DraftHost, InventoryFile } from '@/lib/importers/inventory/types';
import { isPattern, matchesPatterns } from './patterns';

/** The types that can be pinned, best first. */
const KEY_TYPES = [
  'ssh-ed25519',
  'ecdsa-sha2-nistp256',
  'ecdsa-sha2-nistp384',
  'ecdsa-sha2-nistp521',
  'ssh-rsa',
];

/** A hashed name can only be tried against each host in turn. This many tries take a few seconds. */
const MAX_TRIES = 1_000_000;

interface Entry {
  names: string;
  key: NonNullable<DraftHost['hostKey']>;
}

/** Best type first, and within a type the newest line, since ssh appends. */
function readEntries(files: InventoryFile[], problems: Problems): Entry[] {
  const entries: Entry[] = [];
  const revoked = new Set<string>();
  for (const { text, ...place } of files.flatMap(meaningfulLines)) {
    const words = text.split(/\s+/);
    const marker = text.startsWith('@') ? words.shift() : undefined;
    const [names = '', type = '', base64 = ''] = words;
    const key = hostKeyOf(type, base64);
    if (!key)
      problems.warn(place, `Line ${place.line} of ${place.file} is damaged, and was ignored.`);
    else if (marker === '@revoked') revoked.add(key.fingerprint);
    else if (marker)
      problems.warn(place, `${marker} lines are ignored: Mooring pins each host's key.`);
    else if (KEY_TYPES.includes(type)) entries.push({ names, key });
  }
  const rank = ({ key }: Entry) => KEY_TYPES.indexOf(key.algorithm ?? '');
  return entries
    .filter(({ key }) => !revoked.has(key.fingerprint))
    .reverse()
    .sort((left, right) => rank(left) - rank(right));
}

function lookupName({ hostKeyAlias, address, port }: DraftHost): string {
  return (hostKeyAlias ?? (port === DEFAULT_PORT ? address : `[${address}]:${port}`)).toLowerCase();
}

/** The names that the entry is for, and how many had to be tried. */
function findNames({ names }: Entry, wanted: Map<string, unknown>): [string[], number] {
  const [, version, salt = '', digest] = names.split('|');
  if (version === '1') {
    const key = Buffer.from(salt, 'base64');
    let tries = 0;
    for (const name of wanted.keys()) {
      tries++;
      if (createHmac('sha1', key).update(name).digest('base64') === digest) return [[name], tries];
    }
    return [[], tries];
  }
  const patterns = names.toLowerCase().split(',');
  if (!patterns.some(isPattern)) return [patterns, 0];
  return [[...wanted.keys()].filter((name) => matchesPatterns(name, patterns)), wanted.size];
}

/** Gives each host that has no key yet the one that ssh would look up for it. */
export function applyKnownHosts(hosts: DraftHost[], files: InventoryFile[], problems: Problems) {
  const wanted = new Map<string, DraftHost[]>();
  // In the order of the entries, where a file grew as the hosts were first visited.
  for (const host of hosts.filter(({ hostKey }) => !hostKey).reverse()) {
    const name = lookupName(host);
    wanted.set(name, [...(wanted.get(name) ?? []), host]);
  }

  let tries = 0;
  for (const entry of readEntries(files, problems)) {
    const [names, tried] = findNames(entry, wanted);
    for (const name of names) {
      for (const host of wanted.get(name) ?? []) host.hostKey = entry.key;
      wanted.delete(name);
    }
    if ((tries += tried) <= MAX_TRIES) continue;
    problems.warn(
      { file: files[0]?.name ?? '', line: 1 },
      `There are too many hashed names to try them all, so ${wanted.size} hosts got no key. Import fewer hosts at a time.`,
    );
    return;
  }
}
