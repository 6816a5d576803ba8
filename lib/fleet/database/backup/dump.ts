import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type pg from 'pg';
import { appliedMigrations } from '@/lib/fleet/database/migrate';
import { withConnection } from '@/lib/fleet/database/connection';
import { listTables, PORTABLE_SESSION, quote, readSequences, type Table } from './catalogue';
import { type Entry, FORMAT, type Manifest, type Row } from './format';

/** Few, because one row can hold megabytes. */
const ROWS_PER_FETCH = 200;

const line = (value: Manifest | Entry) => `${JSON.stringify(value)}\n`;

async function* rowsOf(client: pg.Client, table: Table): AsyncGenerator<Row[]> {
  const columns = table.columns.map(({ name }) => `${quote(name)}::text`);
  await client.query(
    `DECLARE dump NO SCROLL CURSOR FOR SELECT ${columns} FROM ${quote(table.name)}`,
  );
  for (;;) {
    const { rows } = await client.query<Row>({
      text: `FETCH ${ROWS_PER_FETCH} FROM dump`,
      rowMode: 'array',
    });
    if (rows.length === 0) break;
    yield rows;
  }
  await client.query('CLOSE dump');
}

/**
 * Writes the database as it was at one moment, while the server goes on working.
 * `keyFor` is given the database's key check, and returns the key to include, if any.
 */
export function dumpDatabase(
  url: string,
  output: Writable,
  keyFor: (keyCheck: string | null) => Buffer | undefined,
): Promise<{ rows: number }> {
  return withConnection(url, async (client) => {
    await client.query(`BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; ${PORTABLE_SESSION}`);
    const tables = await listTables(client);
    if (!tables.some(({ name }) => name === 'Installation')) {
      throw new Error('The database holds no Mooring data.');
    }
    const installation = await client.query<{ keyCheck: string }>('SELECT * FROM "Installation"');
    const keyCheck = installation.rows[0]?.keyCheck ?? null;
    const manifest: Manifest = {
      ...FORMAT,
      createdAt: new Date().toISOString(),
      migrations: await appliedMigrations(client),
      keyCheck,
      key: keyFor(keyCheck)?.toString('base64'),
    };

    let rows = 0;
    async function* lines() {
      yield line(manifest);
      for (const table of tables) {
        yield line({ table: table.name, columns: table.columns.map(({ name }) => name) });
        for await (const batch of rowsOf(client, table)) {
          rows += batch.length;
          yield Buffer.concat(batch.map((row) => Buffer.from(line(row))));
        }
      }
      yield line({ rows, sequences: await readSequences(client) });
    }
    await pipeline(lines, createGzip(), output);
    return { rows };
  });
}
