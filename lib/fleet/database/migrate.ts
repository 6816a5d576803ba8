import { Logger, runMigrations } from 'graphile-worker';
import type pg from 'pg';
import { messageOf } from '@/lib/engine/text/errors';
import { withConnection } from './connection';
import { type Migration, readMigrations } from './migration-files';

/** Prisma's own lock and table, so that its tools see the same history. */
const MIGRATION_LOCK = 72707369;
const CREATE_HISTORY = `
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY,
    checksum varchar(64) NOT NULL,
    finished_at timestamptz,
    migration_name varchar(255) NOT NULL,
    logs text,
    rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0
  )`;

/** Brings Mooring's tables and the job queue's up to date. Safe to run from several processes. */
export async function migrate(url: string, migrations = readMigrations()): Promise<void> {
  await withConnection(url, async (client) => {
    await client.query('SELECT pg_advisory_lock($1)', [MIGRATION_LOCK]);
    await client.query(CREATE_HISTORY);
    const pending = await findPending(client, migrations);
    await runMigrations({ connectionString: url, logger: new Logger(() => () => {}) });
    for (const migration of pending) await apply(client, migration);
  });
}

export async function appliedMigrations(client: pg.Client): Promise<Omit<Migration, 'sql'>[]> {
  const { rows } = await client.query(
    `SELECT migration_name AS name, checksum FROM _prisma_migrations
     WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL ORDER BY migration_name`,
  );
  return rows;
}

async function findPending(client: pg.Client, migrations: Migration[]): Promise<Migration[]> {
  const applied = await appliedMigrations(client);
  for (const { name, checksum } of applied) {
    const known = migrations.find((migration) => migration.name === name);
    if (!known) {
      throw new Error(
        `The database belongs to a newer release of Mooring (it has migration ${name}). ` +
          'Upgrade Mooring, or restore a backup made by this release.',
      );
    }
    if (known.checksum !== checksum) {
      throw new Error(
        `The database was made by a build whose migration ${name} differs from this one's. ` +
          'Run that build, or start with an empty data folder or database.',
      );
    }
  }
  return migrations.filter(({ name }) => !applied.some((row) => row.name === name));
}

async function apply(client: pg.Client, { name, sql, checksum }: Migration): Promise<void> {
  try {
    await client.query('BEGIN');
    await client.query(sql);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES (gen_random_uuid(), $1, $2, clock_timestamp(), 1)`,
      [checksum, name],
    );
    await client.query('COMMIT');
  } catch (error) {
    throw new Error(`Migration ${name} failed and changed nothing: ${messageOf(error)}`);
  }
}
