import type { Transaction } from '@/lib/fleet/database/client';
import { notFound } from '@/lib/fleet/errors';
import type { Run } from '@/lib/fleet/generated/client';
import { runHostStatus, type RunSummary } from '@/lib/fleet/shapes/runs';
import { tally } from '@/lib/fleet/storage/sql';

export async function findRun(tx: Transaction, id: string | number): Promise<Run> {
  const run = await tx.run.findUnique({ where: { id: Number(id) } });
  if (!run) throw notFound('run', id);
  return run;
}

/** Counts the hosts of many runs in one query, and gives the function that summarises each. */
export async function loadSummaries(
  tx: Transaction,
  runs: Run[],
): Promise<(run: Run) => RunSummary> {
  const counts = await tx.$queryRaw<
    { runId: number; status: string; count: number; changes: number }[]
  >`SELECT "runId", status, count(*)::int AS count, sum(changes)::int AS changes
    FROM "RunHost" WHERE "runId" = ANY(${runs.map(({ id }) => id)}) GROUP BY 1, 2`;
  return (run) => {
    const own = counts.filter(({ runId }) => runId === run.id);
    return {
      id: String(run.id),
      kind: run.kind as RunSummary['kind'],
      status: run.status as RunSummary['status'],
      trigger: run.trigger as RunSummary['trigger'],
      actor: run.actor,
      scope: run.scope,
      basis: run.basisId === null ? null : String(run.basisId),
      undoOf: run.undoOfId === null ? null : String(run.undoOfId),
      createdAt: run.createdAt.toISOString(),
      finishedAt: run.finishedAt?.toISOString() ?? null,
      hostCounts: tally(runHostStatus.options, own),
      changes: own.reduce((sum, { changes }) => sum + changes, 0),
    };
  };
}

export async function summarise(tx: Transaction, run: Run): Promise<RunSummary> {
  return (await loadSummaries(tx, [run]))(run);
}
