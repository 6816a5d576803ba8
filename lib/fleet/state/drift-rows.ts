import type { Transaction } from '@/lib/fleet/database/client';
import { hashOf } from '@/lib/fleet/storage/contents';
import { resourceKey, type ResourceState } from './readings';

export interface BindingKey {
  hostId: number;
  configurationId: number;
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
      const place = [configurationId, resourceKey(state), property];
      const id = hashOf(hostId, ...place);
      return {
        ...{ id, hostId, configurationId, property, expected, actual, kind },
        type: state.type,
        resource: state.name,
        parents: state.parents,
        group: hashOf(...place, expected, actual, kind),
        since: firstSeen.get(id) ?? at,
      };
    }),
  );
  if (known.length > 0) await tx.drift.deleteMany({ where });
  if (data.length > 0) await tx.drift.createMany({ data, skipDuplicates: true });
}
