import { refKey } from '@/lib/engine/notifications/pending';
import type { InstanceResult, RunEvent, RunRequest } from '@/lib/engine/protocol/messages';
import { pendingReboots } from '@/lib/engine/reboot/pending-reboots';
import type { Run } from '@/lib/engine/run/types';
import { type UndoResult, UndoRun } from '@/lib/engine/undo/undo-run';

const WORST_FIRST = ['failed', 'skipped', 'drifted', 'changed', 'compliant'];

/** An instance gets one result, even if it is both put back and notified. */
function merge(earlier: InstanceResult, later: UndoResult): InstanceResult {
  const isWorse = WORST_FIRST.indexOf(later.status) < WORST_FIRST.indexOf(earlier.status);
  return {
    ...earlier,
    status: isWorse ? later.status : earlier.status,
    undo: earlier.undo ?? later.undo,
    error: [earlier.error, later.error].filter(Boolean).join(' ') || undefined,
    differences: [...earlier.differences, ...later.differences],
    changes: [...earlier.changes, ...later.changes],
    notes: [...(earlier.notes ?? []), ...(later.notes ?? [])],
  };
}

export async function serveUndo(
  { id, runId, operation }: RunRequest,
  { runId: undoneRunId, overwrite = false }: NonNullable<RunRequest['undo']>,
  run: Run,
  send: (event: RunEvent) => void,
): Promise<void> {
  const held = new Map<string, { configuration: string; result: InstanceResult }>();
  let since = performance.now();
  const undo = new UndoRun(
    {
      runId,
      undoneRunId,
      overwrite,
      operation: operation === 'apply' ? 'apply' : 'preview',
      onChanging: (configuration, instance) =>
        send({ kind: 'changing', id, configuration, instance }),
      onResult(configuration, ref, part, isLast) {
        const key = configuration + refKey(ref);
        const earlier = held.get(key)?.result;
        const result = earlier
          ? merge(earlier, part)
          : { ...ref, ...part, declared: {}, durationMs: 0 };
        result.durationMs += Math.round(performance.now() - since);
        since = performance.now();
        held.delete(key);
        if (isLast) send({ kind: 'instance', id, configuration, result });
        else held.set(key, { configuration, result });
      },
    },
    run,
  );
  try {
    await undo.perform();
  } finally {
    for (const event of held.values()) send({ kind: 'instance', id, ...event });
  }
  const error = run.isCancelled() ? 'The run was cancelled.' : undefined;
  const rebootReasons = await pendingReboots(run);
  for (const configuration of undo.configurations) {
    send({ kind: 'configuration', id, configuration, error, rebootReasons });
  }
}
