import type { Fleet } from '@/lib/fleet/fleet';
import { settleRuns, wakeWorkers } from '@/lib/fleet/runs/queue';
import { refreshStatuses } from '@/lib/fleet/state/status';
import { recording } from '@/lib/fleet/storage/transactions';

const OUTCOME_UNKNOWN =
  'The worker stopped during this run, so its outcome is unknown. The host will be checked again.';

/**
 * Deals with visits that will never report. A read goes back in the queue, unless it met `error`.
 * A change is never repeated blindly: it fails, and its host is checked again.
 */
export async function abandonVisits(fleet: Fleet, hostIds: number[], error?: string) {
  const running = { hostId: { in: hostIds }, status: 'running' };
  if ((await fleet.db.runHost.count({ where: running })) === 0) return;

  await recording(fleet, ['runs', 'hosts'], async (tx) => {
    if (!error) {
      await tx.runHost.updateMany({
        where: { ...running, run: { kind: { in: ['check', 'preview'] }, cancelledAt: null } },
        data: { status: 'queued', startedAt: null },
      });
    }
    const failed = await tx.runHost.updateManyAndReturn({
      where: running,
      data: {
        status: 'failed',
        error: error ?? OUTCOME_UNKNOWN,
        outcomeUnknown: true,
        finishedAt: new Date(),
      },
      select: { hostId: true },
    });
    const unknown = failed.map(({ hostId }) => hostId);
    await tx.binding.updateMany({
      where: { hostId: { in: unknown } },
      // After an error the usual interval holds, or the same error would recur without pause.
      data: error ? { runError: error } : { runError: OUTCOME_UNKNOWN, nextCheckAt: new Date() },
    });
    await refreshStatuses(tx, unknown);
  });
  await settleRuns(fleet.db);
}

/** Finds work that lost its worker or its job, and gives it a new one. */
export async function recoverRuns({ db }: Fleet): Promise<void> {
  const orphans = await db.$queryRaw<{ hostId: number }[]>`
    SELECT DISTINCT "hostId" FROM "RunHost" visit
    WHERE status IN ('queued', 'running')
      AND NOT EXISTS (SELECT FROM "HostLease" WHERE "hostId" = visit."hostId" AND "expiresAt" > now())
      AND NOT EXISTS (
        SELECT FROM graphile_worker.jobs
        WHERE key = 'host ' || visit."hostId" AND locked_at IS NULL AND run_at <= now()
          AND attempts < max_attempts)`;
  const hostIds = orphans.map(({ hostId }) => hostId);
  if (hostIds.length > 0) await wakeWorkers(db, hostIds, 'manual');
  await settleRuns(db);
}
