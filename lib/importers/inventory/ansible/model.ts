import type { Json } from '@/lib/engine/json/values';
import { readDestination } from '@/lib/importers/inventory/fields';
import { BadEntry, quoted } from '@/lib/importers/inventory/problems';
import type { Place } from '@/lib/importers/inventory/types';
import { expandRanges, MAX_HOSTS, tooManyHosts } from './ranges';

export type Variables = Map<string, Json>;

export interface Group extends Place {
  name: string;
  variables: Variables;
  parents: Set<Group>;
}

export interface Host extends Place {
  name: string;
  variables: Variables;
  groups: Set<Group>;
}

const MAX_ANCESTORS = 200;

/** A host may be listed in many groups, but not without end. */
const MAX_MENTIONS = 10 * MAX_HOSTS;

export function assign(variables: Variables, values: Iterable<[string, Json]>): void {
  for (const [name, value] of values) variables.set(name, value);
}

/** The groups themselves and every group above them. */
export function withAncestors(groups: Iterable<Group>): Set<Group> {
  const found = new Set(groups);
  for (const group of found) {
    for (const parent of group.parents) found.add(parent);
    if (found.size > MAX_ANCESTORS) {
      throw new BadEntry(`A host can be in at most ${MAX_ANCESTORS} groups.`);
    }
  }
  return found;
}

/** Groups and hosts as Ansible sees them, gathered from any number of files. */
export class AnsibleModel {
  readonly groups = new Map<string, Group>();
  readonly hosts = new Map<string, Host>();
  private mentions = 0;

  group(name: string, place: Place): Group {
    const known = this.groups.get(name);
    const group = known ?? { ...place, name, variables: new Map(), parents: new Set() };
    this.groups.set(name, group);
    return group;
  }

  addChild(parent: Group, child: Group): void {
    if (child.name === 'all' || withAncestors([parent]).has(child)) {
      throw new BadEntry(`The group ${quoted(child.name)} would contain itself.`);
    }
    if (parent.name !== 'all') child.parents.add(parent);
  }

  /** `pattern` is a name that may hold ranges and end in a port. */
  addHosts(group: Group, pattern: string, variables: [string, Json][], place: Place): void {
    if (this.mentions > MAX_MENTIONS || this.hosts.size > MAX_HOSTS) return;
    for (const expanded of expandRanges(pattern)) {
      const { address: name, port, user } = readDestination(expanded);
      const known = this.hosts.get(name);
      const host = known ?? { ...place, name, variables: new Map(), groups: new Set() };
      this.hosts.set(name, host);
      if (++this.mentions > MAX_MENTIONS || this.hosts.size > MAX_HOSTS) throw tooManyHosts();
      if (port) host.variables.set('ansible_port', port);
      if (user) host.variables.set('ansible_user', user);
      assign(host.variables, variables);
      host.groups.add(group);
    }
  }
}
