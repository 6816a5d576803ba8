import { sameJson, type Json } from '@/lib/engine/json/values';
import { requireRole, type Actor } from '@/lib/fleet/access';
import type { Fleet } from '@/lib/fleet/fleet';
import type { StatusCounts } from '@/lib/fleet/shapes/common';
import type { Trend } from '@/lib/fleet/shapes/overview';
import { countHosts } from './counts';

const POINTS = 200;

export async function sampleCompliance({ db }: Fleet): Promise<void> {
  const hosts = await countHosts(db);
  const last = await db.complianceSample.findFirst({ orderBy: { at: 'desc' } });
  if (last && sameJson(last.hosts as Json, hosts)) return;
  await db.complianceSample.createMany({ data: { at: new Date(), hosts }, skipDuplicates: true });
}

export async function getTrend(
  { db }: Fleet,
  actor: Actor,
  query: { hours: number },
): Promise<Trend> {
  requireRole(actor, 'viewer', 'see the overview');
  const seconds = query.hours * 60 * 60;
  const start = new Date(Date.now() - seconds * 1000);
  // The last sample of each step, and the one that held when the period began.
  const samples = await db.$queryRaw<{ at: Date; hosts: StatusCounts }[]>`
    SELECT DISTINCT ON (step) greatest(at, ${start}) AS at, hosts
    FROM "ComplianceSample" sample,
      floor(extract(epoch FROM at - ${start}) / ${seconds / POINTS}::float) step
    WHERE sample.at >= coalesce((SELECT max(at) FROM "ComplianceSample" WHERE at < ${start}), ${start})
    ORDER BY step, sample.at DESC`;
  const present = { at: new Date(), hosts: await countHosts(db) };
  return [...samples, present].map(({ at, hosts }) => ({ at: at.toISOString(), hosts }));
}
