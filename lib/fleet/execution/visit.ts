import { readLimits } from '@/lib/engine/protocol/limits';
import type { Operation, RunEvent } from '@/lib/engine/protocol/messages';
import type { Fleet } from '@/lib/fleet/fleet';
import type { Host, Run } from '@/lib/fleet/generated/client';
import { recordFacts } from '@/lib/fleet/hosts/contact';
import { connect } from '@/lib/fleet/hosts/target';
import type { Plan } from '@/lib/fleet/runs/plan';
import { HostError, type EngineSession } from '@/lib/ssh';
import { workloadFor } from './jobs';
import { ProgressBeat } from './progress';
import { ReportCollector } from './reports';

/** One run's work on one host. */
export interface Visit {
  run: Run;
  host: Host;
  plan: Plan;
}

/** Everything that came of a visit, however far it got. */
export interface Findings {
  collector: ReportCollector;
  refusals: string[];
  reached: boolean;
  failure?: HostError;
  cancelled: boolean;
}

async function converse(
  fleet: Fleet,
  { run, host, plan }: Visit,
  session: EngineSession,
  findings: Findings,
  { beat, signal }: { beat: ProgressBeat; signal: AbortSignal },
): Promise<void> {
  // Facts come first, as they can change what is assigned.
  await recordFacts(fleet, host, await session.facts());
  const { jobs, refusals } = await workloadFor(fleet.db, host.id, plan);
  const collector = new ReportCollector(jobs);
  Object.assign(findings, { collector, refusals });
  if (jobs.length === 0) return;

  beat.doing('Reading');
  const request = {
    operation: run.kind as Operation,
    runId: String(run.id),
    configurations: jobs.map((job) => job.request),
    secrets: {},
    limits: readLimits(),
  };
  const onEvent = (event: RunEvent) => {
    collector.add(event);
    beat.onEvent(event);
  };
  signal.throwIfAborted();
  findings.cancelled = (await session.run(request, onEvent, signal)).cancelled;
}

/** Connects and runs. Stores only progress and facts; the findings are the caller's to record. */
export async function visitHost(fleet: Fleet, visit: Visit, stop: AbortSignal): Promise<Findings> {
  const beat = new ProgressBeat(fleet, { runId: visit.run.id, hostId: visit.host.id });
  const signal = AbortSignal.any([stop, beat.cancelled]);
  const collector = new ReportCollector([]);
  const findings: Findings = { collector, refusals: [], reached: false, cancelled: false };
  let session: EngineSession | undefined;
  try {
    session = await connect(fleet, visit.host, { onStep: beat.onStep, signal });
    findings.reached = true;
    await converse(fleet, visit, session, findings, { beat, signal });
  } catch (error) {
    const isOwnAbort = signal.aborted && (!session || error === signal.reason);
    if (isOwnAbort) findings.cancelled = true;
    else if (error instanceof HostError) findings.failure = error;
    else throw error;
  } finally {
    beat.stop();
    session?.close();
  }
  return findings;
}
