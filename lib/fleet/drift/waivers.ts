import { requireRoleSomewhere, type Actor } from '@/lib/fleet/access';
import { audit } from '@/lib/fleet/audit';
import type { Transaction } from '@/lib/fleet/database/client';
import { FleetError, nameSomeSorted } from '@/lib/fleet/errors';
import type { Fleet } from '@/lib/fleet/fleet';
import type { Prisma } from '@/lib/fleet/generated/client';
import { checkSoon } from '@/lib/fleet/schedule/check-soon';
import type { DriftPick, NewWaiver } from '@/lib/fleet/shapes/drift';
import { driftId, type BindingKey } from '@/lib/fleet/state/drift-rows';
import type { StoredResult } from '@/lib/fleet/state/readings';
import { refreshStatuses } from '@/lib/fleet/state/status';
import { declaring } from '@/lib/fleet/storage/transactions';
import { hostIdsIn, pickDrift, placeOf } from './pick';

const subjectOf = (rows: { resource: string; property: string }[]) =>
  nameSomeSorted([...new Set(rows.map(({ resource, property }) => `${property} of ${resource}`))]);

export function waiveDrift(fleet: Fleet, actor: Actor, input: NewWaiver) {
  requireRoleSomewhere(actor, 'operator', 'waive drift');
  const { reason } = input;
  const [at, expiresAt] = [new Date(), new Date(input.expiresAt)];
  if (expiresAt <= at) throw new FleetError('invalid', 'A waiver must end in the future.');

  return declaring(fleet, async (tx) => {
    const rows = await pickDrift(tx, actor, input);
    const common = rows.map((row) => ({ row, ...placeOf(row), property: row.property }));
    await tx.waiver.deleteMany({ where: { id: { in: rows.map(({ id }) => id) } } });
    await tx.waiver.createMany({
      data: common.map(({ row, ...place }) => ({
        ...{ ...place, id: row.id, reason, expiresAt },
        actor: actor.name,
      })),
    });
    const note = `Until ${expiresAt.toISOString()}: ${reason}`;
    await tx.event.createMany({
      data: common.map(({ row, ...place }) => ({
        ...{ ...place, at, note, kind: 'waived', actor: actor.name },
        before: row.expected,
        after: row.actual,
      })),
    });
    await refreshStatuses(tx, hostIdsIn(rows));
    const detail = { reason, expiresAt: input.expiresAt, rows: rows.length };
    await audit(tx, actor, { action: 'drift.waive', subject: subjectOf(rows), detail });
    return { count: rows.length };
  });
}

async function endWaivers(tx: Transaction, where: Prisma.WaiverWhereInput, actor: string) {
  const ended = await tx.waiver.findMany({ where });
  await tx.waiver.deleteMany({ where: { id: { in: ended.map(({ id }) => id) } } });
  const event = { at: new Date(), kind: 'waiver-ended', actor };
  await tx.event.createMany({
    data: ended.map((waiver) => ({ ...event, ...placeOf(waiver), property: waiver.property })),
  });
  await refreshStatuses(tx, hostIdsIn(ended));
  await checkSoon(tx, hostIdsIn(ended));
  return ended;
}

export function unwaiveDrift(fleet: Fleet, actor: Actor, pick: DriftPick) {
  requireRoleSomewhere(actor, 'operator', 'end a waiver');
  return declaring(fleet, async (tx) => {
    const ids = (await pickDrift(tx, actor, pick)).map(({ id }) => id);
    const ended = await endWaivers(tx, { id: { in: ids } }, actor.name);
    await audit(tx, actor, { action: 'drift.unwaive', subject: subjectOf(ended) });
    return { count: ended.length };
  });
}

export async function endExpiredWaivers(fleet: Fleet): Promise<void> {
  const expired = { expiresAt: { lte: new Date() } };
  if ((await fleet.db.waiver.count({ where: expired })) === 0) return;
  await declaring(fleet, (tx) => endWaivers(tx, expired, 'schedule'));
}

export function activeWaivers(tx: Transaction, { hostId, configurationId }: BindingKey) {
  return tx.waiver.findMany({ where: { hostId, configurationId, expiresAt: { gt: new Date() } } });
}

/** Flags the differences that are waived now. A resource with no others reads as `waived`. */
export async function markWaived<Result extends StoredResult>(
  tx: Transaction,
  binding: BindingKey,
  results: Result[],
): Promise<Result[]> {
  if (results.every(({ differences }) => differences.length === 0)) return results;
  const ids = new Set((await activeWaivers(tx, binding)).map(({ id }) => id));
  return results.map((result) => {
    const differences = result.differences.map((each) =>
      ids.has(driftId(binding, result, each.property)) ? { ...each, waived: true } : each,
    );
    const differs = result.status === 'drifted' || result.status === 'pending';
    const isWaived = differs && differences.every(({ waived }) => waived);
    return { ...result, differences, status: isWaived ? 'waived' : result.status };
  });
}
