import type { Pool } from 'pg';
import { openDatabase } from '@/lib/fleet/database/client';
import { createTestDatabase } from './index';

const OWN = "schemaname NOT IN ('pg_catalog', 'information_schema')";

const LIST_TABLES = `
  SELECT format('%I.%I', schemaname, tablename) FROM pg_tables WHERE ${OWN}`;

const LIST_SEQUENCE_RESETS = `
  SELECT format('SELECT setval(%L, %s, %L)', format('%I.%I', schemaname, sequencename),
    coalesce(last_value, start_value), last_value IS NOT NULL)
  FROM pg_sequences WHERE ${OWN}`;

/** Changes when a table, constraint, trigger or function is added or dropped. */
const COUNT_OBJECTS = 'SELECT count(*) FROM pg_depend';

/** A script that takes the database back to the rows that it has now. */
async function scriptToRestore(pool: Pool): Promise<string> {
  const column = async (text: string) => (await pool.query({ text, rowMode: 'array' })).rows.flat();
  const tables = await column(LIST_TABLES);
  const refills = tables.map(
    (name) => `SELECT format('INSERT INTO ${name} OVERRIDING SYSTEM VALUE
        SELECT * FROM json_populate_recordset(NULL::${name}, %L)', json_agg(kept))
      FROM ${name} kept HAVING count(*) > 0`,
  );
  return [
    // Turns off foreign keys, and the triggers that keep the history from being deleted.
    'SET LOCAL session_replication_role = replica',
    ...tables.map((name) => `DELETE FROM ${name}`),
    ...(await column(refills.join(' UNION ALL '))),
    ...(await column(LIST_SEQUENCE_RESETS)),
  ].join(';\n');
}

async function openLendable() {
  const { url, drop } = await createTestDatabase();
  const { db, pool, queuePool, close } = openDatabase(url);
  const countObjects = async () => (await pool.query(COUNT_OBJECTS)).rows[0].count;
  const restore = await scriptToRestore(pool);
  const objects = await countObjects();
  return {
    opened: { url, db, pool, queuePool },
    discard: () => close().then(drop),
    /** False if the borrower changed the schema, or left a query running. */
    async reset(): Promise<boolean> {
      const isBusy = [pool, queuePool].some((each) => each.idleCount < each.totalCount);
      if (isBusy || (await countObjects()) !== objects) return false;
      await pool.query(restore);
      return true;
    },
  };
}

const spares: Awaited<ReturnType<typeof openLendable>>[] = [];

/**
 * A database as the migrations leave it, with a client. Closing it hands it to the next test: a new
 * database, connections and Prisma client cost more than most tests do.
 */
export async function borrowDatabase() {
  const lent = spares.pop() ?? (await openLendable());
  let returned: Promise<void> | undefined;

  async function giveBack() {
    if (await lent.reset().catch(() => false)) spares.push(lent);
    else await lent.discard();
  }

  return { ...lent.opened, close: () => (returned ??= giveBack()) };
}
