import type { Transaction } from '@/lib/fleet/database/client';
import { hold } from '@/lib/fleet/drift/holds';
import { placeId } from './drift-rows';
import type { StoredResult } from './readings';
import type { Occasion, Report } from './record-binding';
import { REFRESH } from './transition';

/** An undo says nothing about the declared state, so it adds history and leaves drift to a check. */
export async function recordUndo(
  tx: Transaction,
  { configurationId, configuration, readings }: Report,
  { at, hostId, runId, actor, applied }: Occasion,
): Promise<StoredResult[]> {
  const undone = applied ? readings.filter(({ changes }) => changes.length > 0) : [];
  const event = { at, hostId, runId, actor, configurationId, kind: 'undone' };
  await tx.event.createMany({
    data: undone.flatMap(({ type, name, parents, changes }) =>
      changes.map((change) => ({ ...event, type, resource: name, parents, ...change })),
    ),
  });

  const binding = { hostId, configurationId };
  if ((await tx.binding.count({ where: binding })) > 0) {
    const reason = `${actor} undid its last change in run ${runId}, so it is not applied again unasked.`;
    // A service that was only restarted has had nothing taken back.
    const putBack = undone.filter(({ changes }) => changes.some((it) => it.property !== REFRESH));
    for (const reading of putBack) await hold(tx, binding, reading, reason);
  }
  return readings.map(({ type, name, parents, status, error, undo, notes, changes }) => ({
    ...{ configuration, type, name, parents, error, undo, notes, changes },
    // What an undo would put back has not drifted.
    status: status === 'drifted' ? 'pending' : status,
    differences: [],
  }));
}

/** An undo that leaves a resource as declared, such as that of an undo, has nothing to protect. */
export async function releaseCompliant(
  tx: Transaction,
  { configurationId, readings }: Report,
  { hostId, runId }: Occasion,
): Promise<void> {
  const binding = { hostId, configurationId };
  const events = await tx.event.findMany({ where: { ...binding, runId, kind: 'undone' } });
  const undone = new Set(
    events
      .filter(({ property }) => property !== REFRESH)
      .map(({ type, resource, parents }) =>
        placeId(binding, { type: type ?? '', name: resource ?? '', parents }),
      ),
  );
  const released = readings
    .filter(({ status }) => status === 'compliant')
    .map((reading) => placeId(binding, reading))
    .filter((id) => undone.has(id));
  await tx.hold.deleteMany({ where: { id: { in: released } } });
}
