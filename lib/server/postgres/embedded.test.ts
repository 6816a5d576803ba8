import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { query } from '@/lib/fleet/database/testing';
import { PID_FILE, readStatus } from './cluster';
import { startPostgres } from './embedded';

// Private, as mkdtemp makes it, and with a path too long and too odd for a socket or a shell.
const parent = fs.mkdtempSync(path.join(tmpdir(), 'mooring-cluster-'));
const cluster = path.join(parent, `it's a "é" & ${'long'.repeat(25)}`, 'postgres');
const start = () => startPostgres(cluster, { durable: false });

afterAll(() => fs.rmSync(parent, { recursive: true }));

test('data survives an orphaned server, a crash, and a process id that was reused', async () => {
  const orphan = await start();
  await query(orphan.url, 'CREATE TABLE kept AS SELECT 1 AS one');

  const crashing = await start();
  await orphan.crashed;
  await orphan.stop();
  process.kill(readStatus(cluster)!.pid, 'SIGKILL');
  await crashing.crashed;
  await crashing.stop();

  const pidFile = path.join(cluster, PID_FILE);
  fs.writeFileSync(pidFile, fs.readFileSync(pidFile, 'utf8').replace(/^\d+/, String(process.pid)));
  const last = await start();
  expect(await query(last.url, 'SELECT one FROM kept')).toEqual([{ one: 1 }]);
  expect(await query(last.url, 'SHOW listen_addresses')).toEqual([{ listen_addresses: '' }]);
  await last.stop();
  expect(readStatus(cluster)).toBeUndefined();
});
