import { SECTION } from './ansible/ini';
import { VARIABLES_FILE } from './ansible/yaml';
import { findHeader } from './csv/table';
import { meaningfulLines } from './fields';
import type { InventoryFile } from './types';

export type Format = 'csv' | 'ini' | 'yaml' | 'variables' | 'ssh-config' | 'known-hosts';

const KNOWN_HOST = /^(@\S+\s+)?\S+\s+(ssh|ecdsa|sk)-\S+\s+AAAA/;
const HOST_LINE = /^(host|match)(\s+|\s*=\s*)[^\s,;|]/i;
const SSH_SETTING =
  /^(hostname|user|port|identityfile|proxyjump|proxycommand|include)[\s=]+[^\s,;|]/i;

/** By content, since inventories are often called just `hosts` or `config`. */
export function detectFormat(file: InventoryFile): Format {
  if (VARIABLES_FILE.test(file.name)) return 'variables';
  const lines = meaningfulLines(file).map(({ text }) => text);
  const [first = ''] = lines;
  const count = (pattern: RegExp) => lines.filter((line) => pattern.test(line)).length;

  if (/^(---|\{|%YAML)/.test(first)) return 'yaml';
  if (count(KNOWN_HOST) * 2 >= lines.length && !findHeader(first)) return 'known-hosts';
  if (count(HOST_LINE) > 0 && (count(SSH_SETTING) > 0 || !findHeader(file.text))) {
    if (!/^\S+:(\s|$)/.test(first) && count(SECTION) === 0) return 'ssh-config';
  }
  if (count(SECTION) > 0 && !findHeader(first)) return 'ini';
  if (/^\S+:(\s|$)/.test(first) && /^\s+(hosts|children|vars):/m.test(file.text)) return 'yaml';
  // A lone `host:` in YAML would pass for a header of one column.
  if (findHeader(file.text.replace(/^[^=\n]*:$/gm, ''))) return 'csv';
  if (/^\S+:(\s|$)|^- /.test(first)) return 'yaml';
  return /\.[ct]sv$/i.test(file.name) || /^[^=#]*[,;\t|][^=]*$/.test(first) ? 'csv' : 'ini';
}
