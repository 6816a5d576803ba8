import type { JsonObject } from '@/lib/engine/json/values';
import type { ChangeRequest, Provider } from '@/lib/engine/resources/builtin';
import type { Task } from './types';

/** A change that a built-in instance is about to make. */
export interface PlannedChange {
  provider: Provider<JsonObject>;
  identity: JsonObject;
  request: ChangeRequest<JsonObject>;
  task: Task;
  /** Reads the host again, and gives what is then left to do. */
  again(): Promise<PlannedChange | undefined>;
}

/** Makes one change, or several of one provider together, and keeps what undo needs. */
export async function makeChanges(changes: [PlannedChange, ...PlannedChange[]]): Promise<void> {
  const { provider, request, task } = changes.at(-1) ?? changes[0];
  const others = changes.slice(0, -1);
  for (const change of changes) await change.task.recorder?.before(change, change.task);
  try {
    // The others only announce themselves, and the last one's task does the work.
    for (const other of others) await other.task.changing(async () => {});
    await task.changing((context) => {
      if (others.length === 0 || !provider.changeAll) return provider.change(request, context);
      return provider.changeAll(
        changes.map((change) => change.request),
        context,
      );
    });
  } finally {
    for (const change of changes) await change.task.recorder?.after(change.task);
  }
}
