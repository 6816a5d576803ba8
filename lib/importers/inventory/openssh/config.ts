import { DEFAULT_PORT, meaningfulLines, readPort } from '@/lib/importers/inventory/fields';
import { BadEntry, quoted, type Problems } from '@/lib/importers/inventory/problems';
import type { DraftHost, Hop, InventoryFile, Place } from '@/lib/importers/inventory/types';
import { splitWords } from '@/lib/importers/inventory/words';
import { isPattern, matchesPatterns } from './patterns';
import { readProxyCommand, readProxyJump, splitSetting } from './proxy';

interface Settings {
  hostName?: string;
  port?: number;
  user?: string;
  keyFile?: string;
  hostKeyAlias?: string;
  hops?: Hop[];
}

interface Block extends Place {
  /** The plain names on a Host line. */
  names: string[];
  /** Absent when the block is for those names alone. */
  appliesTo?: (name: string, soFar: Settings) => boolean;
  settings: Settings;
}

function oneWord(value: string): string {
  const words = splitWords(value);
  if (words.length !== 1 || !words[0])
    throw new BadEntry(`Expected one value, not ${quoted(value)}.`);
  return words[0];
}

const READERS = new Map<string, (value: string) => Settings>([
  ['hostname', (value) => ({ hostName: oneWord(value) })],
  ['port', (value) => ({ port: readPort(oneWord(value)) })],
  ['user', (value) => ({ user: oneWord(value) })],
  ['identityfile', (value) => ({ keyFile: splitWords(value).join(' ') })],
  ['hostkeyalias', (value) => ({ hostKeyAlias: oneWord(value) })],
  ['proxyjump', (value) => ({ hops: readProxyJump(value) })],
  ['proxycommand', (value) => ({ hops: readProxyCommand(value) })],
]);

function addressOf(name: string, { hostName = '%h' }: Settings): string {
  return hostName.replaceAll(/%[h%]/g, (token) => (token === '%h' ? name : '%'));
}

function hostBlock(words: string[]): Pick<Block, 'names' | 'appliesTo'> {
  if (words.length === 0) throw new BadEntry('Host needs a name.');
  const names = words.filter((word) => !isPattern(word));
  if (names.length === words.length) return { names };
  return { names, appliesTo: (name) => matchesPatterns(name, words) };
}

function matchCondition(words: string[], place: Place, problems: Problems): Block['appliesTo'] {
  const [criterion, list = ''] = words.map((word) => word.toLowerCase());
  const patterns = list.split(',');
  if (words.length === 1 && criterion === 'all') return () => true;
  if (words.length === 2 && criterion === 'originalhost') {
    return (name) => matchesPatterns(name.toLowerCase(), patterns);
  }
  if (words.length === 2 && criterion === 'host') {
    return (name, soFar) => matchesPatterns(addressOf(name, soFar).toLowerCase(), patterns);
  }
  problems.warn(
    place,
    `The block "Match ${words.join(' ')}" cannot be evaluated, and was ignored.`,
  );
  return () => false;
}

function readBlocks(file: InventoryFile, problems: Problems): Block[] {
  let block: Block = { file: file.name, line: 1, names: [], appliesTo: () => true, settings: {} };
  const blocks = [block];
  for (const { text, ...place } of meaningfulLines(file)) {
    const [keyword, value] = splitSetting(text);
    problems.at(place, () => {
      if (keyword === 'host') {
        blocks.push((block = { ...place, ...hostBlock(splitWords(value)), settings: {} }));
      } else if (keyword === 'match') {
        const appliesTo = matchCondition(splitWords(value), place, problems);
        blocks.push((block = { ...place, names: [], appliesTo, settings: {} }));
      } else if (keyword === 'include') {
        problems.warn(place, `${quoted(value)} is not included. Import those files as well.`);
      } else {
        block.settings = { ...READERS.get(keyword)?.(value), ...block.settings };
      }
    });
  }
  return blocks;
}

/** Each plain name on a Host line is a host. As in ssh, the first value of a setting wins. */
export function readSshConfigs(files: InventoryFile[], problems: Problems): DraftHost[] {
  const blocks = files.flatMap((file) => readBlocks(file, problems));
  const general: number[] = [];
  const naming = new Map<string, number[]>();
  blocks.forEach(({ names, appliesTo }, index) => {
    if (appliesTo) general.push(index);
    for (const name of names) naming.set(name, [...(naming.get(name) ?? []), index]);
  });

  function settingsOf(name: string): Settings {
    const indexes = [...general, ...(naming.get(name) ?? [])].sort((left, right) => left - right);
    return indexes.reduce<Settings>((soFar, index) => {
      const block = blocks[index];
      return block?.appliesTo?.(name, soFar) === false ? soFar : { ...block?.settings, ...soFar };
    }, {});
  }

  function resolveHop({ name, port, user }: Hop): Hop {
    const own = settingsOf(name);
    return { name, address: addressOf(name, own), port: port ?? own.port, user: user ?? own.user };
  }

  return [...naming].flatMap(([name, [first = 0]]) => {
    const { file = '', line = 1 } = blocks[first] ?? {};
    const settings = settingsOf(name);
    const { port = DEFAULT_PORT, user, keyFile, hostKeyAlias } = settings;
    if (user === 'git') {
      problems.warn(
        { file, line },
        `${quoted(name)} was left out, since the user git has no shell.`,
      );
      return [];
    }
    const [address, hops] = [addressOf(name, settings), settings.hops?.map(resolveHop)];
    const login = { address, port, user, keyFile, hops, hostKeyAlias };
    return [{ name, ...login, tags: [], variables: {}, file, line }];
  });
}
