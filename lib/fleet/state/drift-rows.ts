import type { InstanceRef } from '@/lib/engine/protocol/messages';
import type { Transaction } from '@/lib/fleet/database/client';
import { hashOf } from '@/lib/fleet/storage/contents';
import { resourceKey, type ResourceState } from './readings';

export interface BindingKey {
  hostId: number;
  configurationId: number;
}

export const placeId = ({ hostId, configurationId }: BindingKey, resource: InstanceRef) =>
  hashOf(hostId, configurationId, resourceKey(resource));

export const driftId = (binding: BindingKey, resource: InstanceRef, property: string) =>
  hashOf(placeId(binding, resource), property);

/** Drift rows, waivers and holds name their resource in columns. */
export function refOf(row: { type: string; resource: string; parents: string[] }): InstanceRef {
  return { type: row.type, name: row.resource, parents: row.parents };
}

/** Makes a binding's drift rows say what its snapshot says, keeping when each was first seen. */
export async function storeDrift(
  tx: Transaction,
  { hostId, configurationId }: BindingKey,
  snapshot: ResourceState[],
  at: Date,
): Promise<void> {
  const where = { hostId, configurationId };
  const known = await tx.drift.findMany({ where, select: { id: true, since: true } });
  const firstSeen = new Map(known.map(({ id, since }) => [id, since]));

  const data = snapshot.flatMap((state) =>
    state.differences.map(({ property, expected, actual, kind }) => {
      const id = driftId(where, state, property);
      return {
        ...{ id, hostId, configurationId, property, expected, actual, kind },
        type: state.type,
        resource: state.name,
        parents: state.parents,
        identity: state.identity,
        place: placeId(where, state),
        group: hashOf(
          configurationId,
          resourceKey(state),
          state.identity ?? null,
          property,
          expected,
          actual,
          kind,
        ),
        since: firstSeen.get(id) ?? at,
      };
    }),
  );
  if (known.length > 0) await tx.drift.deleteMany({ where });
  if (data.length > 0) await tx.drift.createMany({ data, skipDuplicates: true });
}
