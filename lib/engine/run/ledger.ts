import { describeInstance, type Plan, type PlannedInstance } from '@/lib/engine/document/plan';
import { type History, PendingValue } from '@/lib/engine/expressions/scope';
import { referenceState } from './dsc-results';
import { hasChanged } from './groups';
import type { Outcome, Run } from './types';

const blockedBy = (instance: PlannedInstance, fate: string) =>
  `It depends on ${describeInstance(instance)}, which ${fate}.`;

/** How the instances of one document have ended so far. */
export class Ledger implements History {
  /** Null for an instance whose condition was false. Those that a filter left out are absent. */
  readonly outcomes = new Map<PlannedInstance, Outcome | null>();
  /** Those that a filter left out, each with any failure that it passes on to its dependents. */
  private readonly passedOver = new Map<PlannedInstance, string | undefined>();

  /** `readLate` records the outcome of an instance that was left out, once its state is wanted. */
  constructor(
    private readonly plan: Plan,
    private readonly run: Run,
    private readonly readLate: (instance: PlannedInstance) => Promise<unknown>,
  ) {}

  /** `entered` is how a group ended that was entered for the sake of some of its children. */
  passOver(instance: PlannedInstance, entered: Outcome | null): void {
    const hasFailedChild = entered?.group && entered.status === 'failed';
    this.passedOver.set(
      instance,
      hasFailedChild ? blockedBy(instance, 'failed') : this.reasonToSkip(instance),
    );
  }

  reasonToSkip({ dependencies }: PlannedInstance): string | undefined {
    for (const dependency of dependencies) {
      const status = this.outcomes.get(dependency)?.status;
      if (status === 'failed') return blockedBy(dependency, 'failed');
      if (status === 'skipped') return blockedBy(dependency, 'was skipped');
      const passedOn = this.passedOver.get(dependency);
      if (passedOn) return passedOn;
    }
    return undefined;
  }

  stateOf(id: string) {
    return referenceState(this.outcomeOf(id));
  }

  hasChanged(id: string): boolean {
    return hasChanged(this.outcomeOf(id));
  }

  restarts() {
    return this.run.restarts;
  }

  private outcomeOf(id: string): Outcome {
    const instance = this.plan.find(id);
    const outcome = this.outcomes.get(instance);
    if (outcome && outcome.status !== 'failed' && outcome.status !== 'skipped') return outcome;
    if (outcome === undefined && this.passedOver.has(instance)) {
      throw new PendingValue(async () => void (await this.readLate(instance)));
    }
    let reason = 'has not run yet. Add it to dependsOn';
    if (outcome !== undefined) reason = outcome?.status === 'failed' ? 'failed' : 'was skipped';
    throw new Error(`${describeInstance(instance)} ${reason}`);
  }
}
