import { FindingsError, under } from '@/lib/engine/document/findings';
import {
  inheritOptions,
  type InstanceOptions,
  instanceOptions,
  optionsForChildren,
} from '@/lib/engine/document/instance-options';
import {
  describeInstance,
  type InstanceCount,
  type PlannedInstance,
} from '@/lib/engine/document/plan';
import { describeFindings, placeOf, type Source, sourceWithin } from '@/lib/engine/document/source';
import { isMet } from '@/lib/engine/expressions/evaluate-data';
import {
  type History,
  PendingValue,
  type Scope,
  untilSettled,
} from '@/lib/engine/expressions/scope';
import { requireSecurityContext } from '@/lib/engine/host/security-context';
import type { InstanceRef } from '@/lib/engine/protocol/messages';
import { ASSERTION } from '@/lib/engine/resources/dsc/definitions';
import { findDefinition } from '@/lib/engine/schema/catalog';
import { messageOf } from '@/lib/engine/text/errors';
import type { ValueObject } from '@/lib/engine/values/value';
import { referenceState } from './dsc-results';
import { findResource } from './find-resource';
import { groupEnding, hasChanged, mayHaveChildren } from './groups';
import { evaluateProperties, knownProperties, metadataFor, resourceQuery } from './instance-inputs';
import {
  DocumentError,
  type DocumentRequest,
  type OpenDocument,
  openDocument,
} from './open-document';
import { type Ending, perform } from './perform';
import { permissionFor } from './selection';
import { createTask } from './task';
import type { Configuration, GroupResource, Outcome, Run, RunOperation, Task } from './types';

/** What the documents of one configuration share. */
interface Progress {
  run: Run;
  configuration: Configuration;
  count: InstanceCount;
  /** Assertions that a filter left out. They are still tested before anything that follows them. */
  guards: (() => Promise<void>)[];
  /** Why nothing more may run. */
  halted?: string;
}

/** How the instances of one document are being run. */
interface Pass {
  operation: RunOperation;
  /** The groups around the document, outermost first. */
  ancestors: InstanceRef[];
  /** Reads every instance, whatever the filters, and reports none. */
  isSilent?: boolean;
  /** The options of the groups around the document. */
  inherited?: InstanceOptions;
}

class DocumentRun {
  /** Null for an instance whose condition was false. Those that a filter left out are absent. */
  private readonly outcomes = new Map<PlannedInstance, Outcome | null>();
  private readonly passedOver = new Set<PlannedInstance>();
  private readonly peers = new Map<string, ValueObject[]>();

  readonly history: History = {
    stateOf: (id) => referenceState(this.outcomeOf(id)),
    hasChanged: (id) => hasChanged(this.outcomeOf(id)),
    restarts: () => this.progress.run.restarts,
  };

  constructor(
    private readonly opened: OpenDocument,
    private readonly request: DocumentRequest,
    private readonly progress: Progress,
    private readonly pass: Pass,
  ) {}

  async runAll(): Promise<Outcome[]> {
    const { run, configuration } = this.progress;
    const finished: Outcome[] = [];
    for (const instance of this.opened.plan.instances) {
      // Lets a request to cancel come in between two changes.
      if (this.pass.operation === 'apply') await new Promise(setImmediate);
      if (run.isCancelled()) break;
      const isSelected = this.permissionFor(instance, this.pass) !== undefined;
      if (!isSelected) {
        await this.passOver(instance);
        continue;
      }
      for (const guard of this.progress.guards.splice(0)) await guard();
      const outcome = await this.runInstance(instance, this.pass);
      this.outcomes.set(instance, outcome);
      if (!outcome) continue;
      finished.push(outcome);
      if (!this.pass.isSilent) configuration.onOutcome?.(outcome);
    }
    return finished;
  }

  private refOf({ type, name }: PlannedInstance): InstanceRef {
    const parents = this.pass.ancestors.map((ancestor) => ancestor.name);
    return { type: findDefinition(type)?.type ?? type, name, parents };
  }

  private permissionFor(instance: PlannedInstance, { isSilent, ancestors }: Pass) {
    const lineage = [...ancestors, this.refOf(instance)];
    return isSilent ? {} : permissionFor(this.progress.configuration, lineage);
  }

  /** An instance that a filter leaves out may still hold, or guard, one that it selects. */
  private async passOver(instance: PlannedInstance): Promise<void> {
    this.passedOver.add(instance);
    if (mayHaveChildren(instance.type)) await this.runInstance(instance, this.pass);
    if (this.refOf(instance).type !== ASSERTION) return;
    this.progress.guards.push(async () => {
      const outcome = await this.readSilently(instance);
      if (outcome?.status !== 'failed') return;
      this.progress.configuration.onOutcome?.(outcome);
    });
  }

  private async readSilently(instance: PlannedInstance): Promise<Outcome | null> {
    const outcome = await this.runInstance(instance, {
      ...this.pass,
      operation: 'check',
      isSilent: true,
    });
    this.outcomes.set(instance, outcome);
    return outcome;
  }

  private outcomeOf(id: string): Outcome {
    const instance = this.opened.plan.find(id);
    const outcome = this.outcomes.get(instance);
    if (outcome && outcome.status !== 'failed' && outcome.status !== 'skipped') return outcome;
    if (outcome === undefined && this.passedOver.delete(instance)) {
      throw new PendingValue(async () => void (await this.readSilently(instance)));
    }
    let reason = 'has not run yet. Add it to dependsOn';
    if (outcome !== undefined) reason = outcome?.status === 'failed' ? 'failed' : 'was skipped';
    throw new Error(`${describeInstance(instance)} ${reason}`);
  }

  private reasonToSkip({ dependencies }: PlannedInstance): string | undefined {
    if (this.progress.halted) return this.progress.halted;
    for (const dependency of dependencies) {
      const status = this.outcomes.get(dependency)?.status;
      if (status !== 'failed' && status !== 'skipped') continue;
      const fate = status === 'failed' ? 'failed' : 'was skipped';
      return `It depends on ${describeInstance(dependency)}, which ${fate}.`;
    }
    return undefined;
  }

  private async runInstance(instance: PlannedInstance, pass: Pass): Promise<Outcome | null> {
    const started = process.uptime();
    const { source } = this.request;
    let ending: Ending | null;
    let isPlaced = false;
    try {
      ending = await this.attempt(instance, pass);
    } catch (error) {
      isPlaced = error instanceof FindingsError || error instanceof DocumentError;
      const text =
        error instanceof FindingsError
          ? describeFindings(source, under(instance.path, error.findings))
          : messageOf(error);
      ending = { status: 'failed', error: this.progress.run.redactor.scrub(text), notes: [] };
    }
    if (!ending) return null;

    const ref = this.refOf(instance);
    if (ref.type === ASSERTION && ending.status === 'failed') {
      this.progress.halted = `The assertion "${ref.name}" before it failed.`;
    }
    const place = ending.error && !isPlaced ? placeOf(source, instance.path) : undefined;
    return { ...ending, ref, place, durationMs: (process.uptime() - started) * 1000 };
  }

  /** Gives null when the condition is false. Findings have paths that start at the instance. */
  private async attempt(instance: PlannedInstance, pass: Pass): Promise<Ending | null> {
    const { run, configuration } = this.progress;
    const { condition, directives } = instance.definition;
    const scope: Scope = { ...instance.scope, history: this.history };
    const skipReason = this.reasonToSkip(instance);
    try {
      if (!(await untilSettled(() => isMet(condition, scope, ['condition'])))) return null;
    } catch (error) {
      // The condition may well read the dependency that failed.
      if (!skipReason) throw error;
    }
    if (skipReason) return { status: 'skipped', error: skipReason, notes: [] };

    const permission = this.permissionFor(instance, pass);
    const resource = await findResource(resourceQuery(instance), run);
    if (!permission && !('role' in resource)) return null;
    requireSecurityContext(directives?.securityContext, 'The instance');

    const isVerbatim = 'role' in resource ? !resource.open : resource.isVerbatim;
    const properties = isVerbatim
      ? instance.definition.properties
      : await untilSettled(() => evaluateProperties(instance, scope));
    if (properties) run.redactor.learn(properties);
    const options = await untilSettled(() =>
      inheritOptions(instanceOptions({ ...instance, path: [] }), pass.inherited),
    );
    const ref = this.refOf(instance);
    const task = createTask({
      run,
      ref,
      operation: pass.operation,
      properties,
      metadata: metadataFor(instance),
      permission: permission ?? {},
      assetDirectory: this.request.assetDirectory,
      timeoutSeconds: options.timeoutSeconds,
      peers: () => this.peersOf(ref.type),
      onChanging: () => configuration.onChanging?.(ref),
    });
    if (!('role' in resource)) return perform(resource, task, options);
    return this.runGroup(
      resource,
      task,
      sourceWithin(this.request.source, [...instance.path, 'properties']),
      { ...pass, inherited: optionsForChildren(options, properties) },
    );
  }

  private peersOf(type: string): ValueObject[] {
    const isPeer = (instance: PlannedInstance) =>
      findDefinition(instance.type)?.type === type && this.permissionFor(instance, this.pass);
    const peers =
      this.peers.get(type) ?? knownProperties(this.opened.plan.instances.filter(isPeer));
    this.peers.set(type, peers);
    return peers;
  }

  private async runGroup(
    group: GroupResource,
    task: Task,
    inline: Source,
    pass: Pass,
  ): Promise<Ending> {
    const { nestingDepth } = task.run.limits;
    if (pass.ancestors.length >= nestingDepth) {
      throw new Error(
        `Groups are nested more than ${nestingDepth} deep. Does a file include itself?`,
      );
    }
    const nested = await group.open?.(task);
    const request: DocumentRequest = {
      source: nested?.source ?? inline,
      parameters: { values: nested?.parameters ?? {}, isHostData: false },
      assetDirectory: nested?.assetDirectory ?? task.assetDirectory,
      isNested: true,
    };
    const { outcomes } = await runDocument(request, this.progress, {
      ...pass,
      operation: group.role === 'assertion' ? 'check' : pass.operation,
      ancestors: [...pass.ancestors, task.ref],
    });
    return groupEnding(group.role, outcomes);
  }
}

export interface DocumentResult extends OpenDocument {
  outcomes: Outcome[];
}

async function runDocument(
  request: DocumentRequest,
  progress: Progress,
  pass: Pass,
): Promise<DocumentResult> {
  const opened = await openDocument(request, progress.count, progress.run);
  const documentRun = new DocumentRun(opened, request, progress, pass);
  const outcomes = await documentRun.runAll();
  return { ...opened, scope: { ...opened.scope, history: documentRun.history }, outcomes };
}

/** Throws a `DocumentError` when the document as a whole cannot run. Instances fail alone. */
export function runConfiguration(
  configuration: Configuration,
  operation: RunOperation,
  run: Run,
): Promise<DocumentResult> {
  const progress: Progress = { run, configuration, count: { total: 0 }, guards: [] };
  return runDocument({ ...configuration, isNested: false }, progress, { operation, ancestors: [] });
}
