import type { PlannedInstance } from '@/lib/engine/document/plan';
import type { InstanceRef } from '@/lib/engine/protocol/messages';
import { permits } from '@/lib/engine/run/selection';
import type { Outcome, Permission, RunOperation, Task } from '@/lib/engine/run/types';
import { REFRESH } from './answer';
import { type PendingNotices, strongest } from './pending';

/** What the dispatcher needs from the run of a document. */
interface Runner {
  refOf(instance: PlannedInstance): InstanceRef;
  permissionFor(instance: PlannedInstance): Permission | undefined;
  isLeft(instance: PlannedInstance): boolean;
  refresh(instance: PlannedInstance, request: Task['refresh']): Promise<Outcome | null>;
  report(outcome: Outcome): void;
}

const hasFailed = (outcome: Outcome | null | undefined) =>
  outcome?.status === 'failed' || outcome?.status === 'skipped';

/** One result for an instance's own turn and for its refresh. */
function merge(own: Outcome | undefined, refreshed: Outcome): Outcome {
  if (!own?.report) return refreshed;
  const last = refreshed.report ?? own.report;
  const changes = [...own.report.changes, ...(refreshed.report?.changes ?? [])];
  const isRefreshed = changes.length > own.report.changes.length;
  const names = [...new Set([...own.report.names, ...(isRefreshed ? [REFRESH] : last.names)])];
  const before = own.report.before ?? (isRefreshed ? own.report.state : undefined);
  const state = refreshed.status === 'changed' ? last.state : own.report.state;
  const keepsStatus = own.status === 'changed' && refreshed.status !== 'failed';
  return {
    ...refreshed,
    status: keepsStatus ? own.status : refreshed.status,
    report: { ...last, changes, names, before, state },
    notes: [...new Set([...own.notes, ...refreshed.notes])],
    durationMs: own.durationMs + refreshed.durationMs,
  };
}

/** Reports each outcome of a document, once any notification to that instance has been answered. */
export class Dispatcher {
  private readonly notifiers = new Map<PlannedInstance, PlannedInstance[]>();
  private readonly settled = new Set<PlannedInstance>();
  /** Those whose turn came before that of something that notifies them. */
  private readonly waiting = new Set<PlannedInstance>();

  constructor(
    instances: PlannedInstance[],
    private readonly pass: { operation: RunOperation; isSilent?: boolean },
    private readonly pending: PendingNotices,
    private readonly outcomes: Map<PlannedInstance, Outcome | null>,
    private readonly runner: Runner,
  ) {
    for (const instance of instances) {
      for (const { target } of instance.notifies) {
        this.notifiers.set(target, [...this.notifiersOf(target), instance]);
      }
    }
  }

  /** The instance has had its turn, or a filter has left it out. */
  async passed(instance: PlannedInstance): Promise<void> {
    if (!this.isReady(instance)) return void this.waiting.add(instance);
    await this.settle(instance, true);
    for (let next = this.nextReady(); next; next = this.nextReady()) {
      this.waiting.delete(next);
      await this.settle(next, false);
    }
  }

  /** After a cancelled run. Their notifications stay pending. */
  reportTheRest(): void {
    for (const instance of this.waiting) {
      const outcome = this.ownOutcome(instance);
      if (outcome) this.runner.report(outcome);
    }
  }

  private notifiersOf(instance: PlannedInstance): PlannedInstance[] {
    return this.notifiers.get(instance) ?? [];
  }

  private isReady(instance: PlannedInstance): boolean {
    return this.notifiersOf(instance).every((notifier) => this.settled.has(notifier));
  }

  private nextReady(): PlannedInstance | undefined {
    return [...this.waiting].find((instance) => this.isReady(instance));
  }

  /** One that a filter left out may have been read silently, which is not for reporting. */
  private ownOutcome(instance: PlannedInstance): Outcome | undefined {
    return (this.runner.permissionFor(instance) && this.outcomes.get(instance)) ?? undefined;
  }

  private async settle(instance: PlannedInstance, cameLast: boolean): Promise<void> {
    const own = this.ownOutcome(instance);
    const refreshed = hasFailed(own)
      ? null
      : await this.deliver(instance, cameLast ? own : undefined);
    const outcome = refreshed ? merge(own, refreshed) : own;
    if (refreshed && outcome) this.outcomes.set(instance, outcome);
    this.settled.add(instance);
    if (outcome) this.runner.report(outcome);
  }

  /** `fresh` is the instance's own outcome, if it came after all that notify it. */
  private async deliver(instance: PlannedInstance, fresh: Outcome | undefined) {
    if (this.pass.isSilent || this.pass.operation === 'get') return null;
    const notices = this.pending.for(this.runner.refOf(instance));
    const action = strongest(notices);
    if (!action) return null;
    const permission = this.runner.permissionFor(instance);
    const isNew = notices.some((notice) => this.pending.isFromThisRun(notice));
    if (!permission && !isNew) return null;

    // With one of its files failed, a restart could load half a configuration.
    const isUnsafe = this.notifiersOf(instance).some((it) => hasFailed(this.outcomes.get(it)));
    const isWanted = isNew ? !this.runner.isLeft(instance) : permits(permission ?? {}, REFRESH);
    const outcome = await this.runner.refresh(instance, {
      action,
      notifiers: [...new Set(notices.map(({ from }) => from))],
      changed: new Set(fresh?.report?.changes.map(({ property }) => property)),
      isHeld: isUnsafe || !isWanted,
    });
    const isStillDue = outcome?.report?.differences.some(({ property }) => property === REFRESH);
    if (!hasFailed(outcome) && !isStillDue) this.pending.remove(notices);
    return outcome;
  }
}
