import { sameJson, type Json } from '@/lib/engine/json/values';
import { checkLabel } from '@/lib/importers/inventory/fields';
import type { Problems } from '@/lib/importers/inventory/problems';
import { screenVariables } from '@/lib/importers/inventory/secrets';
import type { DraftHost, Inventory } from '@/lib/importers/inventory/types';
import { readConnection } from './connection';
import { withAncestors, type AnsibleModel, type Group, type Host } from './model';

const isTag = ({ name }: Group) => name !== 'all' && name !== 'ungrouped';
const isData = ([name]: [string, Json]) => !name.startsWith('ansible_');

/** Weakest first, as Ansible has it: parents before children, then by priority, then by name. */
function precedence(): (left: Group, right: Group) => number {
  const depths = new Map<Group, number>();
  function depthOf(group: Group): number {
    const depth = depths.get(group) ?? 1 + Math.max(0, ...[...group.parents].map(depthOf));
    depths.set(group, depth);
    return depth;
  }
  const priorityOf = ({ variables }: Group) => Number(variables.get('ansible_group_priority') ?? 1);
  return (left, right) =>
    depthOf(left) - depthOf(right) ||
    priorityOf(left) - priorityOf(right) ||
    (left.name < right.name ? -1 : 1);
}

/** Whether the host's tags give this value, in whatever order they are applied. */
function tagsAgreeOn([name, value]: [string, Json], tags: Group[]): boolean {
  const given = tags
    .map(({ variables }) => variables.get(name))
    .filter((each) => each !== undefined);
  return given.length > 0 && given.every((each) => sameJson(each, value));
}

/** Groups become tags. Every host ends with the values that Ansible would give it. */
export function resolveAnsible(
  model: AnsibleModel,
  problems: Problems,
): { hosts: DraftHost[]; tagVariables: Inventory['tagVariables'] } {
  const byPrecedence = precedence();

  function resolveHost(host: Host): DraftHost | undefined {
    const { name, file, line } = host;
    const tags = [...withAncestors(host.groups)].filter(isTag).sort(byPrecedence);
    const general = ['all', ...(tags.length === 0 ? ['ungrouped'] : [])];
    const layers = [...general.map((each) => model.groups.get(each)), ...tags, host];
    const effective = new Map(layers.flatMap((layer) => [...(layer?.variables ?? [])]));
    const connection = readConnection(host, effective, problems);
    if (!connection) return undefined;

    const own = [...effective]
      .filter(isData)
      .filter((entry) => host.variables.has(entry[0]) || !tagsAgreeOn(entry, tags));
    const variables = screenVariables(own, host, problems);
    return { name, ...connection, tags: tags.map((tag) => tag.name).sort(), variables, file, line };
  }

  const tagVariables = [...model.groups.values()].filter(isTag).flatMap((group) => {
    const variables = screenVariables([...group.variables].filter(isData), group, problems);
    if (Object.keys(variables).length === 0) return [];
    problems.at(group, () => checkLabel(group.name, 'group'));
    return [[group.name, variables] as const];
  });
  return {
    hosts: [...model.hosts.values()].flatMap(
      (host) => problems.at(host, () => resolveHost(host)) ?? [],
    ),
    tagVariables: Object.fromEntries(tagVariables),
  };
}
