import { requireRole, type Actor } from '@/lib/fleet/access';
import type { Fleet } from '@/lib/fleet/fleet';
import { STATUSES } from '@/lib/fleet/shapes/common';
import { driftKind } from '@/lib/fleet/shapes/drift';
import type { Overview } from '@/lib/fleet/shapes/overview';
import { shownStatus } from '@/lib/fleet/state/status';
import { tally } from '@/lib/fleet/storage/sql';

type Counts = { status: string; count: number }[];

export async function getOverview({ db }: Fleet, actor: Actor): Promise<Overview> {
  requireRole(actor, 'viewer', 'see the overview');
  const [hosts, drift, configurations] = await Promise.all([
    db.$queryRaw<Counts>`
      SELECT ${shownStatus('h')} AS status, count(*)::int AS count
      FROM "Host" h WHERE h."nameKey" IS NOT NULL GROUP BY 1`,
    db.$queryRaw<Counts>`SELECT kind AS status, count(*)::int AS count FROM "Drift" GROUP BY 1`,
    db.configuration.count({ where: { nameKey: { not: null } } }),
  ]);
  return { hosts: tally(STATUSES, hosts), drift: tally(driftKind.options, drift), configurations };
}

export function followUpdates(fleet: Fleet, actor: Actor, signal?: AbortSignal) {
  requireRole(actor, 'viewer', 'follow updates');
  return fleet.updates.follow(signal);
}
