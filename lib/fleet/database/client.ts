import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { type Prisma, PrismaClient } from '@/lib/fleet/generated/client';

export type Database = PrismaClient;
export type Transaction = Prisma.TransactionClient;

interface OpenDatabase {
  db: Database;
  /** The connections behind `db`. */
  pool: pg.Pool;
  /** The job queue's own: its slots all look for work at once, and would open and take every one. */
  queuePool: pg.Pool;
  close(): Promise<void>;
}

const POOL_SIZE = 15;
/** A worker keeps two of these to listen on. */
const QUEUE_POOL_SIZE = 5;
const WAIT_MS = 30_000;

/** What PostgreSQL calls the connections of a server or a worker. */
export const FLEET_APPLICATION = 'mooring';

function openPool(url: string, application: string, max: number): pg.Pool {
  const pool = new pg.Pool({
    connectionString: url,
    application_name: application,
    max,
    connectionTimeoutMillis: WAIT_MS,
    // A new connection costs PostgreSQL more than many checks, and has no statement planned.
    idleTimeoutMillis: 15 * 60_000,
    // Prisma's adapter writes and reads times without their offset.
    onConnect: (client) => client.query("SET TIME ZONE 'UTC'"),
  });
  // A lost connection fails its query and is replaced. Unheard, the event would end the process.
  const ignore = () => {};
  pool.on('error', ignore);
  pool.on('connect', (client) => client.on('error', ignore));
  return pool;
}

export function openDatabase(url: string, application = FLEET_APPLICATION): OpenDatabase {
  const pool = openPool(url, application, POOL_SIZE);
  const queuePool = openPool(url, application, QUEUE_POOL_SIZE);
  const db = new PrismaClient({
    adapter: new PrismaPg(pool),
    transactionOptions: { maxWait: WAIT_MS, timeout: 2 * WAIT_MS },
  });
  return {
    db,
    pool,
    queuePool,
    async close() {
      await db.$disconnect();
      for (const each of [pool, queuePool]) if (!each.ending) await each.end();
    },
  };
}

/** Opens a database for one piece of work. */
export async function withDatabase<Result>(
  url: string,
  work: (db: Database) => Promise<Result>,
): Promise<Result> {
  const { db, close } = openDatabase(url, 'mooring command');
  try {
    return await work(db);
  } finally {
    await close();
  }
}
