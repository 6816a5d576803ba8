import type { Fleet } from '@/lib/fleet/fleet';
import { Prisma } from '@/lib/fleet/generated/client';
import { failureMessage, recordContact } from '@/lib/fleet/hosts/contact';
import { filtersFor, type PlanItem } from '@/lib/fleet/runs/plan';
import type { Topic } from '@/lib/fleet/shapes/overview';
import type { RunHostStatus } from '@/lib/fleet/shapes/runs';
import type { StoredResult } from '@/lib/fleet/state/readings';
import { firstFailure, recordReport, type Report } from '@/lib/fleet/state/record-binding';
import { refreshStatuses, statusOfProblem } from '@/lib/fleet/state/status';
import { recording } from '@/lib/fleet/storage/transactions';
import type { Findings, Visit } from './visit';

const TOPICS: Topic[] = ['runs', 'hosts', 'configurations', 'drift', 'history'];

interface Verdict {
  status: RunHostStatus;
  error?: string;
}

function verdictOf({ host, plan }: Visit, findings: Findings, results: StoredResult[]): Verdict {
  const { failure, cancelled, refusals, collector } = findings;
  if (failure) {
    return { status: statusOfProblem(failure.kind), error: failureMessage(host, failure) };
  }
  if (cancelled) return { status: 'cancelled' };

  const reportErrors = collector.reports.map(({ error }) => error);
  const error = [...refusals, ...reportErrors, firstFailure(results)].filter(Boolean).join('\n');
  if (error) return { status: 'failed', error };

  const kinds = results.flatMap(({ differences }) => differences.map(({ kind }) => kind));
  if (kinds.length > 0) return { status: kinds.includes('drifted') ? 'drifted' : 'pending' };
  if (results.length > 0 || collector.reports.some(({ complete }) => complete)) {
    return { status: 'compliant' };
  }
  const wantedResource = plan?.some(({ only }) => only);
  return { status: 'unchecked', error: wantedResource ? 'It has no such resource.' : undefined };
}

/** The plan that does what a preview showed, and nothing that it did not. */
function proposalOf(reports: Report[]): PlanItem[] {
  return reports.flatMap(({ configurationId, inputs, readings }) => {
    const places = readings.flatMap((reading) =>
      reading.changes.map(({ property }) => ({ ...reading, property })),
    );
    return places.length > 0 ? [{ configurationId, inputs, only: filtersFor(places) }] : [];
  });
}

/** Stores a visit's results, state, history and statuses together. */
export function recordVisit(fleet: Fleet, visit: Visit, findings: Findings): Promise<void> {
  const { run, host } = visit;
  const { collector, failure, reached, cancelled } = findings;
  const { contents } = collector;
  const occasion = { at: new Date(), hostId: host.id, runId: run.id, actor: run.actor };

  return recording(fleet, TOPICS, async (tx) => {
    if (reached || failure) await recordContact(tx, { ...occasion, host, failure });
    const results: StoredResult[] = [];
    for (const report of collector.reports) {
      const seen = { ...report, complete: report.complete && !cancelled };
      const applied = run.kind === 'apply';
      results.push(...(await recordReport(tx, seen, { ...occasion, applied, contents })));
    }
    await tx.runHost.update({
      where: { runId_hostId: { runId: run.id, hostId: host.id } },
      data: {
        error: null,
        ...verdictOf(visit, findings, results),
        results: results.length > 0 ? contents.add(results) : null,
        changes: results.reduce((sum, { changes }) => sum + changes.length, 0),
        proposal: run.kind === 'preview' ? proposalOf(collector.reports) : undefined,
        progress: Prisma.DbNull,
        finishedAt: occasion.at,
      },
    });
    await contents.save(tx);
    await refreshStatuses(tx, [host.id]);
  });
}
