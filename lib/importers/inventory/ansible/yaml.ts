import { isJsonObject, type Json } from '@/lib/engine/json/values';
import { BadEntry, quoted, type Problems } from '@/lib/importers/inventory/problems';
import type { InventoryFile } from '@/lib/importers/inventory/types';
import { assign, type AnsibleModel, type Group } from './model';
import { parseYaml } from './parse-yaml';

/** `group_vars/web.yml`, or any file in `group_vars/web/`. */
export const VARIABLES_FILE =
  /(?:^|[/\\])(group|host)_vars[/\\]([^/\\]+?)(?:\.ya?ml|\.json|[/\\].+)?$/;

function entriesOf(value: Json | undefined, what: string): [string, Json][] {
  if (value === null || value === undefined) return [];
  if (isJsonObject(value)) return Object.entries(value);
  throw new BadEntry(`${what} must be a mapping of names to values.`);
}

/** Names may also come alone or as a list, as `ansible-inventory --list` prints them. */
function membersOf(value: Json, what: string): [string, Json][] {
  const names = [value].flat();
  const isName = (name: Json) => typeof name === 'string' || typeof name === 'number';
  return names.every(isName) ? names.map((name) => [String(name), null]) : entriesOf(value, what);
}

export function readYaml(file: InventoryFile, model: AnsibleModel, problems: Problems): void {
  const parsed = parseYaml(file, problems);
  if (!parsed) return;
  const { locate } = parsed;

  function each(
    entries: [string, Json][],
    parent: string[],
    read: (name: string, value: Json, path: string[]) => void,
  ): void {
    for (const [name, value] of entries) {
      const path = [...parent, name];
      problems.at(locate(path), () => read(name, value, path));
    }
  }

  function readPart(group: Group, part: string, value: Json, path: string[]): void {
    if (part === 'vars') {
      assign(group.variables, entriesOf(value, '"vars"'));
    } else if (part === 'hosts') {
      each(membersOf(value, '"hosts"'), path, (pattern, variables, at) => {
        const values = entriesOf(variables, `The host ${quoted(pattern)}`);
        model.addHosts(group, pattern, values, locate(at));
      });
    } else if (part === 'children') {
      each(membersOf(value, '"children"'), path, (name, body, at) => {
        model.addChild(group, model.group(name, locate(at)));
        readGroup(name, body, at);
      });
    } else {
      throw new BadEntry(`A group holds hosts, children and vars, not ${quoted(part)}.`);
    }
  }

  function readGroup(name: string, body: Json, path: string[]): void {
    const group = model.group(name, locate(path));
    const parts = entriesOf(
      Array.isArray(body) ? { hosts: body } : body,
      `The group ${quoted(name)}`,
    );
    each(parts, path, (part, value, at) => readPart(group, part, value, at));
  }

  problems.at(locate([]), () => {
    const top = new Map(entriesOf(parsed.value, 'An Ansible inventory'));
    if (typeof top.get('plugin') === 'string') {
      throw new BadEntry(
        'This is a dynamic inventory. Import what "ansible-inventory --list" prints.',
      );
    }
    const hostVariables = new Map(entriesOf(top.get('_meta'), '"_meta"')).get('hostvars');
    top.delete('_meta');
    each([...top], [], readGroup);
    readPart(model.group('all', locate([])), 'hosts', hostVariables ?? null, ['_meta', 'hostvars']);
  });
}

export function readVariablesFile(file: InventoryFile, model: AnsibleModel, problems: Problems) {
  const place = { file: file.name, line: 1 };
  const [, kind, name = ''] = VARIABLES_FILE.exec(file.name) ?? [];
  const group = name === 'all' ? model.group(name, place) : model.groups.get(name);
  const owner = kind === 'group' ? group : model.hosts.get(name);
  if (!owner) {
    problems.warn(place, `${file.name} was left out, since there is no ${kind} ${quoted(name)}.`);
  } else if (file.text.startsWith('$ANSIBLE_VAULT;')) {
    problems.warn(
      place,
      `${file.name} is encrypted, and was left out. Store its values as secrets.`,
    );
  } else {
    const value = parseYaml(file, problems)?.value;
    problems.at(place, () => assign(owner.variables, entriesOf(value, 'The file')));
  }
}
