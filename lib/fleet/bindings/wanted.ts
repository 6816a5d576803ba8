import type { JsonObject } from '@/lib/engine/json/values';
import { loadRevision, type LoadedRevision } from '@/lib/fleet/configurations/analysis';
import type { Transaction } from '@/lib/fleet/database/client';
import type { Assignment } from '@/lib/fleet/generated/client';
import { matchingHostIds } from '@/lib/fleet/selectors/match';
import { hashOf } from '@/lib/fleet/storage/contents';

export interface Scope {
  /** Left out for all. */
  hostIds?: number[];
  configurationIds?: number[];
}

/** What the assignments ask for, for one configuration on one host. */
export interface Wanted {
  hostId: number;
  hostName: string;
  configuration: string;
  revision: LoadedRevision;
  mode: string;
  intervalSeconds: number;
  parameters: JsonObject;
  inputs: string;
}

async function assignmentsByHost(tx: Transaction, assignments: Assignment[], among?: number[]) {
  const byHost = new Map<number, Assignment[]>();
  for (const assignment of assignments) {
    for (const hostId of await matchingHostIds(tx, assignment.target, among)) {
      byHost.set(hostId, [...(byHost.get(hostId) ?? []), assignment]);
    }
  }
  return byHost;
}

function parametersFrom(layers: JsonObject[], { analysis }: LoadedRevision): JsonObject {
  const values = new Map(layers.flatMap((layer) => Object.entries(layer)));
  const declared = analysis.parameters.map(({ name }) => name);
  return Object.fromEntries([...values].filter(([name]) => declared.includes(name)));
}

export async function wantedBindings(tx: Transaction, scope: Scope): Promise<Wanted[]> {
  const configurations = await tx.configuration.findMany({
    where: { id: { in: scope.configurationIds }, assignments: { some: {} } },
    include: { assignments: { orderBy: { id: 'asc' } } },
  });
  const hosts = await tx.host.findMany({
    where: { id: { in: scope.hostIds }, nameKey: { not: null } },
    select: { id: true, name: true, variables: true },
  });

  const wanted: Wanted[] = [];
  for (const { id, name, latestRevision, assignments } of configurations) {
    const byHost = await assignmentsByHost(tx, assignments, scope.hostIds);
    const revision = await loadRevision(tx, id, latestRevision);
    for (const host of hosts) {
      const matching = byHost.get(host.id) ?? [];
      // Where several match, the one that was added last has the last word.
      const last = matching.at(-1);
      if (!last) continue;
      const layers = [...matching.map((each) => each.parameters), host.variables];
      const parameters = parametersFrom(layers as JsonObject[], revision);
      wanted.push({
        hostId: host.id,
        hostName: host.name,
        configuration: name,
        revision,
        mode: last.mode,
        intervalSeconds: last.intervalSeconds,
        parameters,
        inputs: hashOf(revision.hash, parameters),
      });
    }
  }
  return wanted;
}
