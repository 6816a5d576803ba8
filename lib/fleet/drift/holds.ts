import type { InstanceRef } from '@/lib/engine/protocol/messages';
import { requireRoleSomewhere, type Actor } from '@/lib/fleet/access';
import { audit } from '@/lib/fleet/audit';
import type { Transaction } from '@/lib/fleet/database/client';
import { nameSomeSorted } from '@/lib/fleet/errors';
import type { Fleet } from '@/lib/fleet/fleet';
import { checkSoon } from '@/lib/fleet/schedule/check-soon';
import type { DriftPick } from '@/lib/fleet/shapes/drift';
import { placeId, type BindingKey } from '@/lib/fleet/state/drift-rows';
import { declaring } from '@/lib/fleet/storage/transactions';
import { hostIdsIn, pickDrift, placeOf } from './pick';

/** Keeps Mooring from correcting a resource by itself. A person's fix still goes through. */
export async function hold(tx: Transaction, binding: BindingKey, ref: InstanceRef, reason: string) {
  const id = placeId(binding, ref);
  const place = placeOf({ ...binding, ...ref, resource: ref.name });
  await tx.hold.upsert({ where: { id }, create: { id, ...place, reason }, update: { reason } });
}

export function resumeCorrection(fleet: Fleet, actor: Actor, pick: DriftPick) {
  requireRoleSomewhere(actor, 'operator', 'resume auto-correct');
  return declaring(fleet, async (tx) => {
    const where = { id: { in: (await pickDrift(tx, actor, pick)).map(({ place }) => place) } };
    const holds = await tx.hold.findMany({ where });
    await tx.hold.deleteMany({ where });
    const event = { at: new Date(), kind: 'resumed', actor: actor.name };
    await tx.event.createMany({ data: holds.map((each) => ({ ...event, ...placeOf(each) })) });
    await checkSoon(tx, hostIdsIn(holds));
    const subject = nameSomeSorted([...new Set(holds.map(({ resource }) => resource))]);
    await audit(tx, actor, { action: 'drift.resume', subject });
    return { count: holds.length };
  });
}
