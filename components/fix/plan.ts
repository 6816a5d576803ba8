import { canonicalJson, type Json } from '@/lib/engine/json/values';
import type { ResourceResult, RunHostView } from '@/lib/api/types';

export interface PlannedChange {
  key: string;
  resource: ResourceResult;
  property: string;
  before: Json;
  after: Json;
  hosts: string[];
}

export interface Obstacle {
  /** Undefined when it concerns the whole host. */
  resource?: string;
  message: string;
  hosts: string[];
}

function gather<Group extends { hosts: string[] }>(entries: [key: string, Group][]): Group[] {
  const groups = new Map<string, Group>();
  for (const [key, entry] of entries) {
    const group = groups.get(key);
    if (group) group.hosts.push(...entry.hosts);
    else groups.set(key, entry);
  }
  return [...groups.values()];
}

/** Identical changes on several hosts become one, in the order in which they are made. */
export function changesOf(hosts: RunHostView[]): PlannedChange[] {
  return gather(
    hosts.flatMap((host) =>
      host.resources.flatMap((resource) =>
        resource.changes.map((change): [string, PlannedChange] => {
          const { configuration, parents, type, name } = resource;
          const key = canonicalJson([configuration, parents, type, name, change]);
          return [key, { ...change, key, resource, hosts: [host.name] }];
        }),
      ),
    ),
  );
}

/** Hosts and resources that failed or were skipped, gathered by cause. */
export function obstaclesOf(hosts: RunHostView[]): Obstacle[] {
  const obstacles = hosts.flatMap((host): Obstacle[] => {
    const stopped = host.resources.flatMap(({ name, error }) =>
      error ? [{ resource: name, message: error, hosts: [host.name] }] : [],
    );
    return host.error ? [{ message: host.error, hosts: [host.name] }, ...stopped] : stopped;
  });
  return gather(obstacles.map((item) => [JSON.stringify([item.resource, item.message]), item]));
}
