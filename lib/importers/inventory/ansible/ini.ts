import type { Json } from '@/lib/engine/json/values';
import { meaningfulLines } from '@/lib/importers/inventory/fields';
import { BadEntry, quoted, type Problems } from '@/lib/importers/inventory/problems';
import type { InventoryFile, Place } from '@/lib/importers/inventory/types';
import { splitWords } from '@/lib/importers/inventory/words';
import { readLiteral } from './literal';
import type { AnsibleModel, Group } from './model';

export const SECTION = /^\[\s*([^:\]\s]+)(?::(\w+))?\s*\]\s*([#;].*)?$/;

function readAssignment(text: string): [string, Json] {
  const equals = text.indexOf('=');
  // The text is not repeated, since it may be the second half of a password.
  if (equals < 1) throw new BadEntry('Expected name=value. Quote a value that holds a space.');
  const [name, value] = [text.slice(0, equals).trim(), text.slice(equals + 1).trim()];
  if (!/^ansible_/i.test(name)) return [name, readLiteral(value)];
  // Ansible would keep a trailing comment in the value, where no user or address can hold one.
  return [name.toLowerCase(), readLiteral(value.replace(/\s[#;]\s.*/, '').trim())];
}

export function readIni(file: InventoryFile, model: AnsibleModel, problems: Problems): void {
  let group = model.group('ungrouped', { file: file.name, line: 1 });
  let kind = 'hosts';
  const declared = new Set(['all', ...model.groups.keys()]);
  const referenced: [Group, Place][] = [];

  function startSection(name: string, suffix: string, place: Place): void {
    [group, kind] = [model.group(name, place), suffix.toLowerCase()];
    if (kind === 'vars') referenced.push([group, place]);
    else if (kind === 'hosts' || kind === 'children') declared.add(name);
    else throw new BadEntry(`A section can end in :vars or :children, not :${suffix}.`);
  }

  function readLine(text: string, place: Place): void {
    const [, name, suffix = 'hosts'] = SECTION.exec(text) ?? [];
    if (name) return startSection(name, suffix, place);
    if (/^\[[^:]*$|^\[\S*\s.*\]$/.test(text)) {
      throw new BadEntry(`${quoted(text)} is not a section. Write [name], with no spaces.`);
    }
    if (kind === 'vars') return void group.variables.set(...readAssignment(text));

    const [first = '', ...rest] = splitWords(text);
    if (kind === 'hosts') {
      model.addHosts(group, first, rest.map(readAssignment), place);
    } else if (kind === 'children') {
      if (rest.length > 0) throw new BadEntry('Expected the name of one group.');
      const child = model.group(first, place);
      referenced.push([child, place]);
      model.addChild(group, child);
    }
  }

  for (const { text, ...place } of meaningfulLines(file)) {
    problems.at(place, () => readLine(text, place));
  }
  for (const [{ name }, place] of referenced) {
    if (!declared.has(name))
      problems.error(place, `No section declares the group ${quoted(name)}.`);
  }
}
