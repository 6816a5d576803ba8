import { randomUUID } from 'node:crypto';
import net from 'node:net';
import { json } from 'node:stream/consumers';
import { withConnection } from '@/lib/fleet/database/connection';

export interface TestDatabase {
  url: string;
  drop(): Promise<void>;
}

/** Runs one statement on its own connection, and returns the rows. */
export async function query(url: string, sql: string) {
  return withConnection(url, async (client) => (await client.query(sql)).rows);
}

/** A new database on the test run's PostgreSQL, fully migrated unless `empty`. */
export async function createTestDatabase({ empty = false } = {}): Promise<TestDatabase> {
  const answer = await json(net.connect(process.env.MOORING_TEST_POSTGRES!));
  const { url, error } = answer as { url: string; error?: string };
  if (error) throw new Error(error);
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await query(url, `CREATE DATABASE ${name} TEMPLATE ${empty ? 'template0' : 'template1'}`);
  return {
    url: url.replace('/postgres?', `/${name}?`),
    drop: async () => void (await query(url, `DROP DATABASE ${name} WITH (FORCE)`)),
  };
}
