import type { JsonObject } from '@/lib/engine/json/values';
import { answerNotice, withAnswer } from '@/lib/engine/notifications/answer';
import type { KeptNotice } from '@/lib/engine/notifications/outbox';
import { PendingNotices, refKey, strongest } from '@/lib/engine/notifications/pending';
import { limitVariable } from '@/lib/engine/protocol/limits';
import type { InstanceRef, InstanceResult } from '@/lib/engine/protocol/messages';
import type { Provider } from '@/lib/engine/resources/builtin';
import { loadProvider } from '@/lib/engine/resources/providers';
import { createTask, type TaskFields } from '@/lib/engine/run/task';
import type { Run, Task } from '@/lib/engine/run/types';
import { messageOf } from '@/lib/engine/text/errors';
import { RunRecorder } from './recorder';
import type { Overlay } from './restore-paths';
import { readSteps, runFolder, type StoredStep } from './store';
import {
  expectRestored,
  hasWork,
  judgeStep,
  obstacleTo,
  remarksOn,
  restoreStep,
  reversedChanges,
  type Verdict,
} from './undo-step';

export type UndoResult = Omit<InstanceResult, keyof InstanceRef | 'declared' | 'durationMs'>;

export interface UndoOptions {
  /** The run to take back. */
  undoneRunId: string;
  /** This run, which can be undone in turn. */
  runId: string;
  operation: 'preview' | 'apply';
  overwrite: boolean;
  onChanging(configuration: string, instance: InstanceRef): void;
  /** Called again for an instance that has more to tell, such as a notification. */
  onResult(configuration: string, instance: InstanceRef, result: UndoResult, isLast: boolean): void;
}

const UNTOUCHED = { differences: [], changes: [] };
const keyOf = (configuration: string, ref: InstanceRef) => configuration + refKey(ref);

/** Takes back a run's steps, last first, and then sends their notifications again. */
export class UndoRun {
  private readonly steps: StoredStep[];
  private readonly recorder: RunRecorder;
  private readonly pending = new Map<string, PendingNotices>();
  private readonly notified = new Map<string, { configuration: string; notice: KeptNotice }>();
  /** The targets of steps that failed, which must not load what is half restored. */
  private readonly unsafe = new Set<string>();

  constructor(
    private readonly options: UndoOptions,
    private readonly run: Run,
  ) {
    const folder = runFolder(run.stateDirectory, options.undoneRunId);
    this.steps = readSteps(folder).reverse();
    this.recorder = new RunRecorder(options.runId, run, folder);
    if (this.steps.length === 0) {
      throw new Error(
        'This host has nothing kept for that run. Either it changed nothing here, or newer runs ' +
          `have taken its place (see ${limitVariable('undoRuns')} and ${limitVariable('undoBytes')}).`,
      );
    }
  }

  get configurations(): string[] {
    return [...new Set(this.steps.map(({ configuration }) => configuration))];
  }

  async perform(): Promise<void> {
    const foreseen = await this.foresee();
    const isLast = this.lastTurns();
    for (const [step, preview] of foreseen) {
      await new Promise(setImmediate);
      if (this.run.isCancelled()) break;
      const result = this.options.operation === 'apply' ? await this.apply(step, preview) : preview;
      if (result.status === 'drifted') this.post(step);
      if (result.status === 'failed') {
        for (const { target } of step.notices) this.unsafe.add(keyOf(step.configuration, target));
      }
      this.options.onResult(step.configuration, step.ref, result, isLast.has(step));
    }
    for (const [key, { configuration, notice }] of this.notified) {
      if (this.run.isCancelled()) break;
      const result = await this.deliver(configuration, notice, this.unsafe.has(key));
      this.options.onResult(configuration, notice.target, result, true);
    }
    await this.recorder.settle();
  }

  /** The steps after which nothing more can happen to their instance. */
  private lastTurns(): Set<StoredStep> {
    const last = new Map(this.steps.map((step) => [keyOf(step.configuration, step.ref), step]));
    for (const { configuration, notices } of this.steps) {
      for (const { target } of notices) last.delete(keyOf(configuration, target));
    }
    return new Set(last.values());
  }

  private taskFor(configuration: string, ref: InstanceRef, more: Partial<TaskFields> = {}): Task {
    return createTask({
      run: this.run,
      operation: this.options.operation,
      ref,
      properties: undefined,
      permission: {},
      peers: () => [],
      onChanging: () => this.options.onChanging(configuration, ref),
      ...more,
    });
  }

  private async foresee(): Promise<Map<StoredStep, UndoResult>> {
    const results = new Map<StoredStep, UndoResult>();
    let overlay: Overlay = new Map();
    for (const step of this.steps) {
      const tried = new Map(overlay);
      const { result } = await this.judge(step, tried);
      if (result.status === 'drifted') overlay = tried;
      results.set(step, result);
    }
    return results;
  }

  private async judge(step: StoredStep, overlay: Overlay) {
    const end = (result: Omit<UndoResult, keyof typeof UNTOUCHED>) => ({
      result: { ...UNTOUCHED, ...result },
      work: undefined,
    });
    if (step.irreversible)
      return end({ status: 'skipped', undo: 'irreversible', error: step.irreversible });
    try {
      const provider = await loadProvider(step.ref.type);
      const task = this.taskFor(step.configuration, step.ref);
      const verdict = await task.reading((context) => judgeStep(step, provider, overlay, context));
      const obstacle = obstacleTo(step, verdict, this.options.overwrite);
      if (obstacle) return end({ status: 'skipped', ...obstacle });
      if (!hasWork(verdict))
        return end({ status: 'compliant', notes: ['It is already as it was before.'] });
      const changes = reversedChanges(step);
      const differences = changes.map(({ property, before, after }) => ({
        property,
        expected: after,
        actual: before,
      }));
      const result: UndoResult = {
        status: 'drifted',
        differences,
        changes,
        notes: remarksOn(step, verdict),
      };
      return { result, work: { provider, verdict } };
    } catch (error) {
      return end({ status: 'failed', error: messageOf(error) });
    }
  }

  /** The host is judged afresh, since undoing the later steps has changed it. */
  private async apply(step: StoredStep, preview: UndoResult): Promise<UndoResult> {
    const { result, work } = await this.judge(step, new Map());
    if (work) return this.restore(step, work, result);
    if (result.status !== 'compliant' || preview.status !== 'drifted') return result;
    // It went back along with another, as the packages of one transaction do.
    this.post(step);
    return { ...preview, status: 'changed', differences: [] };
  }

  private async restore(
    step: StoredStep,
    { provider, verdict }: { provider: Provider<JsonObject>; verdict: Verdict },
    planned: UndoResult,
  ): Promise<UndoResult> {
    const recorder = this.recorder.step(step.configuration, step.ref);
    const task = this.taskFor(step.configuration, step.ref, { recorder });
    await recorder.before({ provider, identity: step.state?.identity ?? {} }, task);
    recorder.begin(step.notices);
    this.post(step);
    let error: string | undefined;
    try {
      await task.changing((context) => restoreStep(step, provider, verdict, context));
      expectRestored(
        await task.reading((context) => judgeStep(step, provider, new Map(), context)),
      );
    } catch (thrown) {
      error = messageOf(thrown);
    }
    await recorder.after(task);
    const changes = error === undefined ? planned.changes : [];
    const notes = [...(planned.notes ?? []), ...task.notes, ...recorder.finish(changes)];
    return {
      status: error === undefined ? 'changed' : 'failed',
      error,
      differences: [],
      changes,
      notes,
    };
  }

  private pendingOf(configuration: string): PendingNotices {
    const pending =
      this.pending.get(configuration) ??
      new PendingNotices(configuration, this.options.operation, this.run);
    this.pending.set(configuration, pending);
    return pending;
  }

  private post({ configuration, ref, notices }: StoredStep): void {
    this.pendingOf(configuration).add(
      notices.map(({ target, action }) => ({ target, action, from: ref.name })),
    );
    for (const notice of notices) {
      const key = keyOf(configuration, notice.target);
      // Added anew, so that it comes after everything that notifies it.
      this.notified.delete(key);
      this.notified.set(key, { configuration, notice });
    }
  }

  private async deliver(
    configuration: string,
    { target, properties, timeoutSeconds, ...notice }: KeptNotice,
    isHeld: boolean,
  ): Promise<UndoResult> {
    const pending = this.pendingOf(configuration);
    const notices = pending.for(target);
    const action = strongest(notices) ?? notice.action;
    if (!properties) {
      const error = `The next apply will ${action} it. Its properties were not kept, as they hold a secret or were not known.`;
      return { ...UNTOUCHED, status: 'skipped', error };
    }
    const task = this.taskFor(configuration, target, { timeoutSeconds });
    const notifiers = [...new Set(notices.map(({ from }) => from))];
    const request = { properties, action, notifiers, isHeld, changed: new Set<string>() };
    const answer = await answerNotice(await loadProvider(target.type), request, task);
    if (answer.outcome !== 'pending') pending.remove(notices);
    return withAnswer({ ...UNTOUCHED, status: 'compliant', notes: [...task.notes] }, answer);
  }
}
