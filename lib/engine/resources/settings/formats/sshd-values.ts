import type { Json } from '@/lib/engine/json/values';
import { type KeyPath, textOf } from '@/lib/engine/resources/settings/format';
import { wordsOf } from './sshd-directives';

const ONE_PER_LINE = [
  'port',
  'listenaddress',
  'hostkey',
  'hostcertificate',
  'subsystem',
  'include',
];
const WORD_LISTS = ['acceptenv', 'allowusers', 'allowgroups', 'denyusers', 'denygroups'];
const COMMA_LIST = /^(ciphers|macs|.*algorithms)$/;
const ANY_CASE =
  /^(yes|no|any|all|none|inet6?|prohibit-password|quiet|fatal|error|info|verbose|auth(priv)?)$/i;

/** For these keywords every line counts. For all others only the first does. */
export function accumulates(keyword: string): boolean {
  return ONE_PER_LINE.includes(keyword) || WORD_LISTS.includes(keyword);
}

/** The values of the lines to write: none for null. */
export function declaredLines(keyword: string, declared: Json, path: KeyPath): string[] {
  if (declared === null) return [];
  const texts = [declared].flat().map((value) => {
    if (typeof value === 'boolean') return value ? 'yes' : 'no';
    const text = textOf(value, path).trim();
    if (text === '') throw new Error(`${path.join('.')} needs a value. Null removes the keyword.`);
    return text;
  });
  if (ONE_PER_LINE.includes(keyword) || texts.length === 0) return texts;
  return [texts.join(COMMA_LIST.test(keyword) ? ',' : ' ')];
}

/** Equal for two sets of lines that mean the same to sshd. */
export function meaningOf(keyword: string, lines: string[]): string {
  if (WORD_LISTS.includes(keyword)) return [...new Set(lines.flatMap(wordsOf))].sort().join(' ');
  const meanings = lines.map((line) => {
    const text = wordsOf(line)
      .join(' ')
      .replace(/^without-password$/i, 'prohibit-password');
    return ANY_CASE.test(text) ? text.toLowerCase() : text;
  });
  return [...new Set(meanings)].sort().join('\n');
}

export function shownValue(lines: string[]): Json {
  return lines.length > 1 ? lines : (lines[0] ?? null);
}
