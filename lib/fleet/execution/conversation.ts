import { readLimits } from '@/lib/engine/protocol/limits';
import type { Operation, RunEvent } from '@/lib/engine/protocol/messages';
import { stageFor } from '@/lib/fleet/assets/staging';
import type { Fleet } from '@/lib/fleet/fleet';
import { refusalToChange } from '@/lib/fleet/guards/gate';
import { recordFacts } from '@/lib/fleet/hosts/contact';
import { borrowSession, connect } from '@/lib/fleet/hosts/target';
import { collectJournal, journalOrder } from '@/lib/fleet/live/journal';
import { refreshHostTypes } from '@/lib/fleet/resource-types/on-hosts';
import { loadScrub } from '@/lib/fleet/secrets/scrub';
import type { StoredResult } from '@/lib/fleet/state/readings';
import { recording } from '@/lib/fleet/storage/transactions';
import { rebootAndReconnect, type EngineSession } from '@/lib/ssh';
import { widenConfirmed } from './confirmed-plan';
import type { Loan } from './held-sessions';
import { undoWorkload, workloadFor, type Workload } from './jobs';
import { Pass, type PassRole } from './pass';
import type { ProgressBeat } from './progress';
import { recordEarlierPass } from './record-pass';
import type { Visit } from './visit';

const MOST_REBOOTS = 3;

const CHECK = { kind: 'check', trigger: 'manual' };

/** Ends a conversation whose engine has stopped as it was asked to. */
export class Cancelled extends Error {}

/** The requests that one visit makes of a host. What it has gathered survives a failure. */
export class Conversation {
  /** The results of passes that are recorded already. */
  readonly earlier: StoredResult[] = [];
  /** The pass that is not. */
  latest: Pass | undefined;
  /** The last pass that did what the run is for. */
  own: Pass | undefined;
  #loan: Loan | undefined;
  /** The loan's, until a reboot takes another. */
  #session: EngineSession | undefined;

  constructor(
    private readonly fleet: Fleet,
    private readonly visit: Visit,
    private readonly beat: ProgressBeat,
    private readonly signal: AbortSignal,
  ) {}

  get reached(): boolean {
    return this.#session !== undefined;
  }

  async hold(): Promise<void> {
    const { host, run } = this.visit;
    const watch = { onStep: this.beat.onStep, signal: this.signal };
    this.#loan = await borrowSession(this.fleet, host, watch);
    this.#session = this.#loan.session;
    await collectJournal(this.fleet, host, this.#session);
    // Facts come first, as they can change what is assigned.
    await recordFacts(this.fleet, host, this.#loan.facts);
    await (run.undoOfId === null ? this.#converge() : this.#undo(run.undoOfId));
    // Last, and only when nobody is waiting for the result.
    if (run.trigger !== 'schedule') return;
    await refreshHostTypes(this.fleet, host, this.#connected(), this.signal);
  }

  /** `wentWell` lets the connection be held, if it is likely to be wanted again in time. */
  close(wentWell: boolean): void {
    if (this.#session !== this.#loan?.session) this.#session?.close();
    const isDueSoon = this.own?.workload.jobs.some(
      ({ binding }) => binding.intervalSeconds < this.fleet.sessions.hold.seconds,
    );
    const isWanted = this.visit.run.trigger !== 'schedule' || isDueSoon === true;
    this.#loan?.end({ keep: wentWell, extend: isWanted });
  }

  async #converge(): Promise<void> {
    const { host, run } = this.visit;
    const survey = async () => {
      await this.#checkAll('survey');
      await this.#recordLatest();
    };
    const plan = await widenConfirmed(this.fleet.db, host.id, this.visit.plan, survey);
    if (run.kind !== 'check' && (await this.#mayHideConflicts())) await survey();
    for (let reboots = 0; ; reboots++) {
      await this.#recordLatest();
      const workload = await workloadFor(this.fleet, host.id, plan, run);
      const pass = await this.#ask('main', run.kind as Operation, workload);
      if (run.kind !== 'apply') return;
      if (reboots === MOST_REBOOTS || !callsForReboot(pass)) break;
      // A freeze may have begun during a long apply. The reboot then stays pending.
      if (await refusalToChange(this.fleet.db, run, host.id)) break;
      await this.#reboot(pass.rebootReasons ?? []);
    }
    if (this.own && mayHaveTouchedOthers(this.own)) await this.#checkAll('after-apply');
  }

  async #undo(undoOfId: number): Promise<void> {
    const { host, run } = this.visit;
    const workload = await undoWorkload(this.fleet.db, host.id, undoOfId, run.overwrite);
    await this.#ask('undo', run.kind === 'undo' ? 'apply' : 'preview', workload);
    if (run.kind === 'undo') await this.#checkAll('after-undo');
  }

  /** Conflicts show only in what a host reports, so each configuration must have been read. */
  async #mayHideConflicts(): Promise<boolean> {
    const bindings = await this.fleet.db.binding.findMany({
      where: { hostId: this.visit.host.id, inputsError: null },
      select: { inputs: true, checkedInputs: true },
    });
    return bindings.length > 1 && bindings.some((each) => each.inputs !== each.checkedInputs);
  }

  async #checkAll(role: PassRole): Promise<void> {
    await this.#recordLatest();
    await this.#ask(role, 'check', await workloadFor(this.fleet, this.visit.host.id, null, CHECK));
  }

  async #ask(role: PassRole, operation: Operation, workload: Workload): Promise<Pass> {
    const pass = new Pass(role, workload, await loadScrub(this.fleet));
    this.latest = pass;
    if (pass.isRunsOwn) this.own = pass;
    const { jobs, bystanders, secrets, undo } = workload;
    if (jobs.length === 0) return pass;

    const session = this.#connected();
    const staged = await stageFor(this.fleet.db, session, workload.revisions, {
      signal: this.signal,
      onSend: (path) => this.beat.doing(`Sending ${path}`),
    });
    const configurations = [...jobs.map((job) => job.request), ...bystanders].map((each) => ({
      ...each,
      assetDirectory: staged.assetDirectories.get(each.key),
    }));

    this.beat.startPass();
    const request = {
      operation,
      undo,
      journal: operation === 'apply' ? journalOrder(this.visit.host, workload) : undefined,
      runId: String(this.visit.run.id),
      configurations: undo ? [] : configurations,
      resourceDirectories: staged.resourceDirectories,
      secrets: Object.fromEntries(secrets),
      limits: readLimits(),
    };
    const onEvent = (event: RunEvent) => {
      pass.add(event);
      this.beat.onEvent(event);
    };
    if (this.signal.aborted) throw new Cancelled();
    if (!(await session.run(request, onEvent, this.signal)).cancelled) return pass;
    for (const report of pass.reports) {
      report.wasCancelled = true;
      // A read that is called off leaves the host as it was known, which is no failure.
      if (operation !== 'apply') report.error = undefined;
    }
    throw new Cancelled();
  }

  async #reboot(reasons: string[]): Promise<void> {
    const { host, run } = this.visit;
    await this.#recordLatest();
    const event = { hostId: host.id, runId: run.id, actor: run.actor, note: reasons.join('\n') };
    const onAccepted = () =>
      recording(this.fleet, ['history'], (tx) =>
        tx.event.create({ data: { ...event, at: new Date(), kind: 'rebooted' } }),
      );
    this.beat.doing('Rebooting');
    const { signal } = this;
    const reopen = () => connect(this.fleet, host, { signal });
    this.#session = await rebootAndReconnect(this.#connected(), reopen, {
      signal,
      onAccepted,
    });
  }

  async #recordLatest(): Promise<void> {
    if (!this.latest) return;
    this.earlier.push(...(await recordEarlierPass(this.fleet, this.visit, this.latest)));
    this.latest = undefined;
  }

  #connected(): EngineSession {
    if (!this.#session) throw new Error('The conversation has not begun.');
    return this.#session;
  }
}

/** Only a change earns a reboot, so one that stays pending does not reboot the host at every run. */
function callsForReboot({ rebootReasons, reports, workload }: Pass): boolean {
  const changed = reports
    .filter(({ readings }) => readings.some(({ changes }) => changes.length > 0))
    .map(({ configurationId }) => configurationId);
  const isAllowed = workload.jobs.some(
    ({ binding }) => binding.allowReboot && changed.includes(binding.configurationId),
  );
  return isAllowed && (rebootReasons ?? []).length > 0;
}

/** Installing one package can rewrite another resource's file. A failure stays in view instead. */
function mayHaveTouchedOthers({ reports }: Pass): boolean {
  const statuses = reports.flatMap(({ readings }) => readings.map(({ status }) => status));
  const hasFailed = statuses.includes('failed') || reports.some(({ error }) => error);
  return statuses.includes('changed') && !hasFailed;
}
