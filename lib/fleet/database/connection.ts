import pg from 'pg';
import { messageOf } from '@/lib/engine/text/errors';

/** A name with several addresses fails with one error for each, and no message of its own. */
function describe(error: unknown): string {
  return error instanceof AggregateError
    ? error.errors.map(messageOf).join(', ')
    : messageOf(error);
}

/** Works on one connection. Closing it frees its locks and rolls back what was not committed. */
export async function withConnection<Result>(
  url: string,
  work: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 15_000 });
  // A lost connection also fails the query under way, which reports it.
  client.on('error', () => {});
  try {
    await client.connect();
  } catch (error) {
    throw new Error(`Cannot connect to the database: ${describe(error)}`);
  }
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}
