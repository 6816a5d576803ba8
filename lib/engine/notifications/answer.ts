import type { JsonObject } from '@/lib/engine/json/values';
import type { Provider, RefreshAction } from '@/lib/engine/resources/builtin';
import type { Outcome, Report, Task } from '@/lib/engine/run/types';
import { messageOf } from '@/lib/engine/text/errors';

/** The property under which results show a notification. */
export const REFRESH = '_refresh';

const DONE: Record<RefreshAction, string> = {
  restart: 'Restarted',
  reload: 'Reloaded',
  rerun: 'Ran again',
};

export interface Answer {
  action: RefreshAction;
  /** `due` is what a preview says for `done`. */
  outcome: 'done' | 'due' | 'needless' | 'pending';
  error?: string;
}

/** Only an apply acts on the notification. */
export async function answerNotice(
  provider: Provider<JsonObject>,
  { notifiers, isHeld, ...request }: NonNullable<Task['refresh']> & { properties: JsonObject },
  task: Task,
): Promise<Answer> {
  const { action } = request;
  const cause = `notified by ${notifiers.join(', ')}`;
  const answer = (outcome: Answer['outcome'], note: string): Answer => {
    task.notes.add(`${note}, ${cause}.`);
    return { action, outcome };
  };
  if (isHeld || task.operation === 'check') return answer('pending', `Has yet to ${action}`);
  if (provider.needsRefresh?.(request) === false) return answer('needless', `No need to ${action}`);
  if (task.operation !== 'apply') return answer('due', `Would ${action}`);
  try {
    const acted = await task.changing(async (context) => provider.refresh?.(request, context));
    return acted ? answer('done', DONE[action]) : answer('needless', `No need to ${action}`);
  } catch (error) {
    return { action, outcome: 'pending', error: `It failed to ${action}: ${messageOf(error)}` };
  }
}

/** Adds the answer to a report on the instance's state. */
export function withAnswer<
  Base extends Pick<Report, 'differences' | 'changes'> & Pick<Outcome, 'status' | 'error'>,
>(report: Base, { action, outcome, error }: Answer): Base {
  if (outcome === 'needless') return report;
  const change = { property: REFRESH, before: null, after: action };
  if (outcome === 'done') return { ...report, status: 'changed', changes: [change] };
  const difference = { property: REFRESH, expected: null, actual: `${action} pending` };
  return {
    ...report,
    status: error === undefined ? 'drifted' : 'failed',
    error,
    differences: [...report.differences, difference],
    changes: outcome === 'due' ? [change] : [],
  };
}
