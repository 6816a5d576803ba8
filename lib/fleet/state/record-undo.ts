import type { Transaction } from '@/lib/fleet/database/client';
import { hold } from '@/lib/fleet/drift/holds';
import type { StoredResult } from './readings';
import type { Occasion, Report } from './record-binding';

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
    for (const reading of undone) await hold(tx, binding, reading, reason);
  }
  return readings.map(({ type, name, parents, status, error, undo, notes, changes }) => ({
    ...{ configuration, type, name, parents, status, error, undo, notes, changes },
    differences: [],
  }));
}
