import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import net from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';

async function startWithTemplate(folder: string) {
  const { startPostgres } = await import('@/lib/server/postgres/embedded');
  const { migrate } = await import('@/lib/fleet/database/migrate');
  const postgres = await startPostgres(path.join(folder, 'postgres'), { durable: false });
  try {
    // Every new database is a copy of template1.
    await migrate(postgres.url.replace('/postgres?', '/template1?'));
  } catch (error) {
    await postgres.stop();
    throw error;
  }
  return postgres;
}

/** Offers one PostgreSQL to the whole test run, and starts it when a test first asks. */
export default async function setup() {
  if (process.env.MOORING_TEST_POSTGRES_OWNER === String(process.pid)) return;
  const folder = mkdtempSync(path.join(tmpdir(), 'mooring-test-'));
  let started: ReturnType<typeof startWithTemplate> | undefined;
  const server = net.createServer((socket) => {
    socket.on('error', () => {});
    started ??= startWithTemplate(folder);
    started.then(
      ({ url }) => socket.end(JSON.stringify({ url })),
      (error) => socket.end(JSON.stringify({ error: String(error) })),
    );
  });
  process.env.MOORING_TEST_POSTGRES_OWNER = String(process.pid);
  process.env.MOORING_TEST_POSTGRES = path.join(folder, 'ask');
  await once(server.listen(process.env.MOORING_TEST_POSTGRES), 'listening');

  return async () => {
    server.close();
    const postgres = await started?.catch(() => undefined);
    await postgres?.stop();
    rmSync(folder, { recursive: true, force: true });
  };
}
