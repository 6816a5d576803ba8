import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import type { TestContext } from 'vitest';
import { fillDataFolder, MOORING, ROOT, scratchFolder } from '@/e2e/support/server';
import { apiAs } from '@/lib/demo/operator';
import { bindKey } from '@/lib/fleet/database/key-check';
import { openFleet } from '@/lib/fleet/fleet';
import { startPostgres } from '@/lib/server/postgres/embedded';
import { BRIEF_FLAGS } from '@/scripts/support/node-flags.mjs';

/** So that a dead worker or link is noticed in seconds, yet a busy machine is not taken for one. */
export const QUICK = { MOORING_LIMIT_LEASE_SECONDS: '5', MOORING_LIMIT_CONNECT_SECONDS: '4' };

/** Ends the PostgreSQL of this cluster as a crash would. */
export function killPostgres(cluster: string): void {
  process.kill(parseInt(readFileSync(path.join(cluster, 'postmaster.pid'), 'utf8')), 'SIGKILL');
}

/** A PostgreSQL of the test's own, with the API in process and workers as processes. */
export async function startCluster({ onTestFinished }: TestContext) {
  const folder = scratchFolder();
  const cleanUps: (() => unknown)[] = [() => rmSync(folder, { recursive: true, force: true })];
  onTestFinished(async () => {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  });
  await fillDataFolder(folder);
  const cluster = path.join(folder, 'postgres');
  let postgres = await startPostgres(cluster, { durable: false });
  cleanUps.push(() => postgres.stop());

  const secretKey = randomBytes(32);
  const dataDirectory = path.join(folder, 'data');
  const engineFile = path.join(ROOT, 'dist/engine.cjs');
  const fleet = openFleet({ databaseUrl: postgres.url, dataDirectory, engineFile, secretKey });
  cleanUps.push(fleet.close);
  await bindKey(fleet.db, secretKey);

  function startWorker() {
    const args = [...BRIEF_FLAGS, MOORING, 'worker', '--data-dir', dataDirectory];
    const child = spawn(process.execPath, args, {
      env: { ...QUICK, DATABASE_URL: postgres.url, MOORING_SECRET_KEY: secretKey.toString('hex') },
      stdio: 'ignore',
    });
    const ended = once(child, 'exit');
    cleanUps.push(() => child.kill('SIGKILL') && ended);
    return child;
  }

  return {
    api: apiAs(fleet, 'operator'),
    startWorker,
    async killDatabase() {
      killPostgres(cluster);
      await postgres.crashed;
    },
    async restartDatabase() {
      postgres = await startPostgres(cluster, { durable: false });
    },
  };
}
