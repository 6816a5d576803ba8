import type { ResourceResult, RunHostView } from '@/lib/api/types';
import { canonicalJson } from '@/lib/engine/json/values';

export interface PlannedResource {
  resource: ResourceResult;
  changes: ResourceResult['changes'];
  hosts: string[];
}

export interface Obstacle {
  /** Undefined when it concerns the whole host. */
  resource?: string;
  message: string;
  hosts: string[];
}

/** Merges the items that have the same key, keeping the order in which they first occur. */
function gather<Item extends { hosts: string[] }>(
  items: Item[],
  keyOf: (item: Item) => string,
): Item[] {
  const groups = new Map<string, Item>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.hosts.push(...item.hosts);
    else groups.set(key, item);
  }
  return [...groups.values()];
}

/** A resource that changes in just the same way on several hosts is listed once. */
export function changesOf(hosts: RunHostView[]): PlannedResource[] {
  const planned = hosts.flatMap((host) =>
    host.resources
      .filter(({ changes }) => changes.length > 0)
      .map((resource) => ({ resource, changes: resource.changes, hosts: [host.name] })),
  );
  return gather(
    planned,
    ({ resource: { configuration, parents, type, name, identity }, changes }) =>
      canonicalJson([configuration, parents, type, name, identity, changes]),
  );
}

/** Hosts and resources that failed or were skipped, gathered by cause. */
export function obstaclesOf(hosts: RunHostView[]): Obstacle[] {
  const obstacles = hosts.flatMap((host): Obstacle[] => {
    const stopped = host.resources.flatMap(({ name, error }) =>
      error ? [{ resource: name, message: error, hosts: [host.name] }] : [],
    );
    // A host's error ends with that of its first failed resource, which need not be read twice.
    const own =
      (host.error ?? '').includes('\n') ||
      !stopped.some(({ message }) => host.error?.includes(message));
    return host.error && own ? [{ message: host.error, hosts: [host.name] }, ...stopped] : stopped;
  });
  return gather(obstacles, ({ resource, message }) => JSON.stringify([resource, message]));
}
