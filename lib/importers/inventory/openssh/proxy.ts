import { readDestination, readPort } from '@/lib/importers/inventory/fields';
import { BadEntry } from '@/lib/importers/inventory/problems';
import type { Hop } from '@/lib/importers/inventory/types';
import { splitWords } from '@/lib/importers/inventory/words';

/** The letters of ssh's options that take a value. */
const TAKES_VALUE = /^-[^BbcDEeFIiJLlmOoPpQRSWw]*([BbcDEeFIiJLlmOoPpQRSWw])(.*)$/;

/** `Keyword value` or `Keyword=value`, with the keyword in lower case. */
export function splitSetting(text: string): [keyword: string, value: string] {
  const [, keyword = '', value = ''] = /^([^\s=]*)\s*=?\s*(.*)$/s.exec(text) ?? [];
  return [keyword.toLowerCase(), value];
}

/** Gives `-o` settings under their keyword, and other options under their letter. */
function readArguments(words: string[]) {
  const options = new Map<string, string>();
  const operands: string[] = [];
  const remaining = words.values();
  for (const word of remaining) {
    const [, letter, attached] = TAKES_VALUE.exec(word) ?? [];
    if (!word.startsWith('-')) operands.push(word);
    if (!letter) continue;
    const given = attached || (remaining.next().value ?? '');
    const [name, value] = letter === 'o' ? splitSetting(given) : [letter, given];
    if (!options.has(name)) options.set(name, value);
  }
  return { options, operands };
}

function readHop(text: string): Hop {
  const destination = readDestination(text.trim());
  return { ...destination, name: destination.address };
}

export function readProxyJump(value: string): Hop[] {
  const [list = 'none'] = splitWords(value.replace(/,\s+/g, ','));
  return list.toLowerCase() === 'none' ? [] : list.split(',').map(readHop);
}

/** Understands the two ways in which a jump was written before ProxyJump: `-W` and netcat. */
export function readProxyCommand(command: string): Hop[] {
  if (command.toLowerCase() === 'none') return [];
  const [program = '', ...words] = splitWords(command.replace(/^exec\s+/, ''));
  const { options, operands } = readArguments(words);
  const [destination, ...remote] = operands;
  const forwards = options.has('W') || /\b(nc|ncat|netcat)\b/.test(remote.join(' '));
  if (!/(^|[/\\])ssh(\.exe)?$/.test(program) || !destination || !forwards) {
    throw new BadEntry('This ProxyCommand is not a jump through another SSH host. Use ProxyJump.');
  }
  const hop = readHop(destination);
  const port = options.get('p') ?? options.get('port');
  const user = hop.user ?? options.get('l') ?? options.get('user');
  return [...hopsOf(options), { ...hop, user, port: port ? readPort(port) : hop.port }];
}

function hopsOf(options: Map<string, string>): Hop[] {
  const jump = options.get('J') ?? options.get('proxyjump');
  return jump ? readProxyJump(jump) : readProxyCommand(options.get('proxycommand') ?? 'none');
}

/** The jump hosts that a command line for ssh asks for. */
export function hopsInArguments(text: string): Hop[] {
  return hopsOf(readArguments(splitWords(text)).options);
}
