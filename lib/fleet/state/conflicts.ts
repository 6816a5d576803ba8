import { sameJson, type Json, type JsonObject } from '@/lib/engine/json/values';
import type { Transaction } from '@/lib/fleet/database/client';
import { Prisma, type Binding } from '@/lib/fleet/generated/client';
import { loadContents } from '@/lib/fleet/storage/contents';
import { groupBy } from '@/lib/fleet/storage/group';
import { storable } from '@/lib/fleet/storage/text';
import { loadSnapshots } from './readings';

/** Stored, so fields may be added but never changed. */
export type Conflict = {
  type: string;
  name: string;
  parents: string[];
  property: string;
  rival: { configuration: string; name: string };
};

export const conflictsOf = ({ conflicts }: Binding) => (conflicts ?? []) as Conflict[];

export function describeConflicts(binding: Binding): string | null {
  const lines = conflictsOf(binding).map(
    ({ name, property, rival }) =>
      `Conflict: ${name} wants another ${property} than ${rival.name} in ${rival.configuration}. ` +
      'Neither is applied until they agree.',
  );
  return lines.join('\n') || null;
}

/** Lists of members and trees of files add up, so two of them can both be met. */
const addsUp = (property: string, value: Json) => Array.isArray(value) || property === 'files';

function disagreement(type: string, one: JsonObject, other: JsonObject): string | undefined {
  // These name the file or folder that they add to, which they may well share.
  if (type === 'Mooring/Archive') return undefined;
  if (type === 'Mooring/FileLine' && one.line !== other.line) return undefined;
  if ((one._exist ?? true) !== (other._exist ?? true)) return '_exist';
  return Object.entries(one).find(([property, value]) => {
    const rival = other[property];
    return rival !== undefined && !addsUp(property, value) && !sameJson(value, rival);
  })?.[0];
}

/** Finds things that two of a host's configurations manage differently, from what it last said. */
export async function storeConflicts(tx: Transaction, hostId: number): Promise<void> {
  const bindings = await tx.binding.findMany({
    where: { hostId },
    include: { configuration: { select: { name: true } } },
  });
  if (bindings.length < 2 && !bindings[0]?.conflicts) return;

  const statesOf = await loadSnapshots(
    tx,
    bindings.map(({ snapshot }) => snapshot),
  );
  const claims = bindings
    .flatMap((binding) => statesOf(binding.snapshot).map((state) => ({ binding, state })))
    .filter(({ state }) => state.identity !== undefined && state.declared !== null);
  const byThing = groupBy(claims, ({ state }) => `${state.type.toLowerCase()} ${state.identity}`);
  const contested = [...byThing.values()].filter((group) => group.length > 1);
  const read = await loadContents(
    tx,
    contested.flat().map(({ state }) => state.declared),
  );

  const conflictsIn = (group: typeof claims, binding: Binding) =>
    group
      .filter((claim) => claim.binding === binding)
      .flatMap(({ state: { type, name, parents, declared } }) =>
        group.flatMap((other): Conflict[] => {
          if (other.binding === binding) return [];
          const property = disagreement(type, read(declared), read(other.state.declared));
          const rival = { configuration: other.binding.configuration.name, name: other.state.name };
          return property ? [{ type, name, parents, property: storable(property), rival }] : [];
        }),
      );

  for (const binding of bindings) {
    const conflicts = contested.flatMap((group) => conflictsIn(group, binding));
    if (sameJson(conflicts, conflictsOf(binding))) continue;
    await tx.binding.updateMany({
      where: { hostId, configurationId: binding.configurationId },
      data: { conflicts: conflicts.length > 0 ? conflicts : Prisma.DbNull },
    });
  }
}
