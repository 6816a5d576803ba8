import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { storable } from '@/lib/engine/agent/instance-result';
import { type JsonObject, sameJson } from '@/lib/engine/json/values';
import type { KeptNotice } from '@/lib/engine/notifications/outbox';
import { limitVariable } from '@/lib/engine/protocol/limits';
import type { InstanceRef } from '@/lib/engine/protocol/messages';
import type { ChangeRequest, Provider, Snapshot } from '@/lib/engine/resources/builtin';
import type { Run, Task, ValueChange } from '@/lib/engine/run/types';
import type { Entry } from '@/lib/engine/system/files/entry';
import { writePrivateJson } from '@/lib/engine/system/files/private-store';
import { messageOf } from '@/lib/engine/text/errors';
import { Budget } from './budget';
import { PathJournal } from './path-journal';
import { namesIn, runFolder, type Step } from './store';

interface Subject {
  provider: Provider<JsonObject>;
  identity: JsonObject;
  request?: ChangeRequest<JsonObject>;
}

export function differingKeys(left: Snapshot, right: Snapshot): string[] {
  const keys = new Set([...Object.keys(left), ...Object.keys(right)]);
  return [...keys].filter((key) => !sameJson(left[key] ?? null, right[key] ?? null));
}

export function pick(snapshot: Snapshot, keys: string[]): Snapshot {
  return Object.fromEntries(keys.map((key) => [key, snapshot[key] ?? null]));
}

/** Keeps what it takes to undo one run. Nothing is stored until something changes. */
export class RunRecorder {
  private budget: Budget | undefined;
  private count = 0;
  private unsettled: StepRecorder[] = [];
  private readonly folder: string;

  /** `undoing` is the folder of the run that this one takes back. */
  constructor(
    runId: string,
    readonly run: Run,
    private readonly undoing?: string,
  ) {
    this.folder = runFolder(run.stateDirectory, runId);
  }

  step(configuration: string, ref: InstanceRef): StepRecorder {
    const step = new StepRecorder(this, configuration, ref);
    this.unsettled.push(step);
    return step;
  }

  /** Where the next step goes. A run that is tried again adds to its earlier steps. */
  allocate(): { base: string; budget: Budget } {
    const { stateDirectory, limits } = this.run;
    if (!this.budget) {
      this.budget = new Budget(stateDirectory, this.folder, limits, this.undoing);
      this.count = parseInt(namesIn(this.folder).at(-1) ?? '0', 10);
    }
    return { base: join(this.folder, String(++this.count).padStart(6, '0')), budget: this.budget };
  }

  /** Called after each configuration. */
  async settle(): Promise<void> {
    for (const step of this.unsettled.splice(0)) await step.settle();
    try {
      if (namesIn(this.folder).length > 0) this.budget?.countRun();
      else if (this.budget) rmSync(this.folder, { recursive: true, force: true });
    } catch (error) {
      this.run.log('warn', `The undo store cannot be pruned: ${messageOf(error)}`);
    }
  }
}

/**
 * Keeps one instance's change. A fault here does not stop the change, which may be the cure for a
 * full disk; the result then says that it cannot be undone.
 */
export class StepRecorder {
  private readonly step: Step;
  private place: { base: string; budget: Budget; journal: PathJournal } | undefined;
  private snapshot: (() => Promise<Snapshot>) | undefined;
  private firstSnapshot: Snapshot = {};
  private savedBytes = 0;
  private fault: string | undefined;

  constructor(
    private readonly owner: RunRecorder,
    configuration: string,
    ref: InstanceRef,
  ) {
    const irreversible = `A change made by ${ref.type} cannot be undone.`;
    this.step = { configuration, ref, irreversible, notices: [] };
  }

  /** For built-ins. Called again when a batch is retried, it keeps the first snapshot. */
  async before({ provider: { undo }, identity, request }: Subject, task: Task): Promise<void> {
    if (!undo || this.place) return;
    this.step.irreversible = undefined;
    if (undo === 'files') return;
    this.snapshot = () =>
      task.reading((context) => undo.snapshot(identity, { ...context, note() {} }));
    await this.guarded(async () => {
      this.step.caveat = request && undo.caveat?.(request);
      this.firstSnapshot = (await this.snapshot?.()) ?? {};
      this.step.state = { identity, before: this.firstSnapshot };
    });
  }

  /** Called just before the host is touched. */
  begin(notices: KeptNotice[]): void {
    if (this.place) return;
    this.step.notices = notices;
    try {
      const { base, budget } = this.owner.allocate();
      this.place = { base, budget, journal: new PathJournal(base, budget) };
    } catch (error) {
      this.fail(error);
    }
    this.save();
  }

  keepPath(entry: Entry, what: 'everything' | 'access', signal: AbortSignal): Promise<void> {
    const { limits, root } = this.owner.run;
    return this.guarded(() => this.place?.journal.keep(entry, what, { signal, limits, root }));
  }

  async after(task: Task): Promise<void> {
    await this.guarded(async () => {
      const { state } = this.step;
      await task.reading(async (context) => this.place?.journal.conclude(context));
      if (!state || !this.snapshot) return;
      const now = await this.snapshot();
      const keys = differingKeys(this.firstSnapshot, now);
      Object.assign(state, { before: pick(this.firstSnapshot, keys), after: pick(now, keys) });
    });
  }

  /** `changes` is redacted, and undefined if the instance gave no report. Gives remarks for it. */
  finish(changes: ValueChange[] | undefined): string[] {
    const { place, step } = this;
    const { limits } = this.owner.run;
    if (!place) return this.fault ? [this.fault] : [];
    step.changes = changes?.map(({ property, before, after }) => ({
      property,
      before: storable(before, limits),
      after: storable(after, limits),
    }));
    const hasChanges = place.journal.hasChanges || Object.keys(step.state?.before ?? {}).length > 0;
    if (hasChanges || step.irreversible) this.save();
    else this.discard();
    if (this.fault) return [this.fault];
    const { lost } = place.journal;
    if (lost.length === 0) return [];
    const others = lost.length > 1 ? ` and ${lost.length - 1} more` : '';
    return [
      `Undo cannot bring back ${lost[0]}${others}, for lack of room. ` +
        `Raise the limit with ${limitVariable('undoBytes')}.`,
    ];
  }

  /** A later instance may have changed the same thing, as a new user does a new group. */
  async settle(): Promise<void> {
    const { state } = this.step;
    if (!this.place || !state?.after) return;
    const now = await this.snapshot?.().catch(() => undefined);
    const settled = now && pick(now, Object.keys(state.after));
    if (!settled || sameJson(settled, state.after)) return;
    state.settled = settled;
    this.save();
  }

  private async guarded(work: () => Promise<void> | undefined): Promise<void> {
    try {
      if (!this.fault) await work();
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown): void {
    const cause = this.owner.run.redactor.scrub(messageOf(error)).replace(/\.$/, '');
    this.fault ??= `This change cannot be undone, because its old state could not be kept: ${cause}.`;
    Object.assign(this.step, { irreversible: this.fault, state: undefined, notices: [] });
  }

  private save(): void {
    if (!this.place) return;
    try {
      const size = JSON.stringify(this.step).length;
      if (this.place.budget.reserve(Math.max(0, size - this.savedBytes))) {
        this.savedBytes = Math.max(size, this.savedBytes);
      } else {
        this.fail(new Error(`the undo store is full (see ${limitVariable('undoBytes')})`));
        this.step.changes = undefined;
      }
      writePrivateJson(`${this.place.base}.json`, this.step);
    } catch (error) {
      this.fail(error);
    }
  }

  private discard(): void {
    for (const extension of ['json', 'paths', 'data']) {
      rmSync(`${this.place?.base}.${extension}`, { force: true });
    }
    this.place = undefined;
  }
}
