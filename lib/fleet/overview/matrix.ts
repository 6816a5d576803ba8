import { requireRole, type Actor } from '@/lib/fleet/access';
import type { Fleet } from '@/lib/fleet/fleet';
import { selectorSql } from '@/lib/fleet/selectors/match';
import type { Status } from '@/lib/fleet/shapes/common';
import type { Matrix, MatrixQuery } from '@/lib/fleet/shapes/overview';
import { severityOf, shownStatus } from '@/lib/fleet/state/status';
import { queryPage, sql } from '@/lib/fleet/storage/sql';

type Row = { name: string; status: Status; cells: Record<number, Status> | null };

export async function getMatrix({ db }: Fleet, actor: Actor, query: MatrixQuery): Promise<Matrix> {
  requireRole(actor, 'viewer', 'see the overview');
  const hosts = sql`
    SELECT h.name, ${shownStatus('h')} AS status,
      (SELECT json_object_agg(b."configurationId", ${shownStatus('b')})
        FROM "Binding" b WHERE b."hostId" = h.id) AS cells
    FROM "Host" h WHERE h."nameKey" IS NOT NULL AND ${selectorSql(query.target || '*')}`;
  const [{ items, total }, configurations] = await Promise.all([
    queryPage<Row>(db, hosts, sql`${severityOf(shownStatus('h'))}, h."nameKey"`, query),
    db.configuration.findMany({
      where: { assignments: { some: {} } },
      orderBy: { nameKey: 'asc' },
    }),
  ]);
  return {
    configurations: configurations.map(({ name }) => name),
    hosts: items.map(({ name, status, cells }) => ({
      name,
      status,
      cells: configurations.map(({ id }) => cells?.[id] ?? null),
    })),
    total,
  };
}
