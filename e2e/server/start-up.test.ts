import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { mooring, ROOT } from '@/e2e/support/server';
import { createTestDatabase, query } from '@/lib/fleet/database/testing';
import {
  descendantsOf,
  folderForTest,
  serverForTest,
  statusWithToken,
  stillRunning,
} from './helpers';

const PATIENT = { timeout: 20_000 };
const serve = (folder: string, env = {}, port = '0') =>
  mooring(['serve', '--data-dir', folder, '--port', port], { env });

test(
  'the data outlives Ctrl-C and kill -9, and no process does',
  { timeout: 180_000 },
  async () => {
    const dataDirectory = path.join(folderForTest(), 'not/yet/there');
    const early = await mooring(['token', 'create', '--data-dir', dataDirectory]);
    expect(early).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^mooring_\w+\n$/),
      stderr: '',
    });

    const first = await serverForTest({ dataDirectory, spawn: { detached: true } });
    expect(await statusWithToken(first.url, early.stdout)).toBe(200);
    expect(fs.statSync(dataDirectory).mode & 0o777).toBe(0o700);
    expect(fs.statSync(path.join(dataDirectory, 'secret.key')).mode & 0o777).toBe(0o600);

    // An open dashboard must not hold up the stop.
    const updates = await fetch(`${first.url}/api/v1/updates`, {
      headers: { authorization: `Bearer ${first.token}` },
    });
    void updates.text().catch(() => {});
    let processes = descendantsOf(first.child.pid!);
    expect(processes.length).toBeGreaterThan(2);
    process.kill(-first.child.pid!, 'SIGINT');
    expect((await first.ended).code).toBe(0);
    expect(stillRunning(processes)).toEqual([]);

    const second = await serverForTest({ dataDirectory });
    processes = descendantsOf(second.child.pid!);
    await second.stop('SIGKILL');
    await expect.poll(() => stillRunning(processes), PATIENT).toEqual([]);

    const third = await serverForTest({ dataDirectory, token: first.token });
    for (const { token } of [first, second])
      expect(await statusWithToken(third.url, token)).toBe(200);

    const postgres = fs.readFileSync(path.join(dataDirectory, 'postgres/postmaster.pid'), 'utf8');
    process.kill(parseInt(postgres), 'SIGQUIT');
    expect(await third.ended).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('PostgreSQL stopped unexpectedly'),
    });
  },
);

test(
  'DATABASE_URL is used, only with its own key, by server, worker and commands',
  { timeout: 180_000 },
  async () => {
    const database = await createTestDatabase({ empty: true });
    onTestFinished(database.drop);
    const dataDirectory = folderForTest();
    const env = { DATABASE_URL: database.url };
    const server = await serverForTest({ dataDirectory, env });
    expect(await query(database.url, 'SELECT 1 FROM "ApiToken"')).toHaveLength(1);
    expect(fs.readdirSync(dataDirectory)).not.toContain('postgres');

    const withoutUrl = () => mooring(['token', 'create', '--data-dir', dataDirectory]);
    expect(await statusWithToken(server.url, (await withoutUrl()).stdout)).toBe(200);

    expect((await serve(dataDirectory, env)).stderr).toContain('already running');
    const busy = await serve(folderForTest(), env, new URL(server.url).port);
    expect(busy).toMatchObject({ code: 1, stderr: expect.stringContaining('the port is in use') });
    await server.stop();

    expect((await withoutUrl()).stderr).toContain('Set DATABASE_URL');
    const otherKey = { ...env, MOORING_SECRET_KEY: randomBytes(32).toString('hex') };
    expect((await serve(dataDirectory, otherKey)).stderr).toContain('does not match this database');
    const worker = await mooring(['worker'], {
      env: { ...env, MOORING_DATA_DIR: folderForTest() },
    });
    expect(worker.stderr).toContain('key of this database is missing');
  },
);

test('an unreachable database is named without its password', async () => {
  const env = { DATABASE_URL: 'postgresql://mooring:hunter2@127.0.0.1:1/mooring' };
  const { code, stderr } = await serve(folderForTest(), env);
  expect(code).toBe(1);
  expect(stderr).toContain('Cannot connect to the database: connect ECONNREFUSED 127.0.0.1:1');
  expect(stderr).not.toContain('hunter2');
});

test('a shared folder is neither used nor changed', async () => {
  const folder = folderForTest();
  fs.writeFileSync(path.join(folder, 'notes.txt'), '');
  fs.chmodSync(folder, 0o755);
  expect((await serve(folder)).stderr).toContain('Choose an empty folder');
  expect(fs.statSync(folder).mode & 0o777).toBe(0o755);
});

test('the demo refuses a folder that holds other data', async () => {
  const real = folderForTest();
  fs.writeFileSync(path.join(real, 'secret.key'), 'key');
  const { code, stderr } = await mooring(['serve', '--demo', '--data-dir', real, '--port', '0']);
  expect(code).toBe(1);
  expect(stderr).toContain('holds other data');
  expect(fs.readdirSync(real)).toEqual(['secret.key']);
});

test('SIGTERM to npm start reaches the server', { timeout: 180_000 }, async () => {
  const npm = spawn('npm', ['start', '--', '--data-dir', folderForTest(), '--port', '0'], {
    cwd: ROOT,
    env: { ...process.env, DATABASE_URL: '' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void npm.kill());
  let output = '';
  npm.stdout.on('data', (text) => (output += text));
  await expect.poll(() => output, { timeout: 150_000 }).toContain('/setup?token=');

  const processes = descendantsOf(npm.pid!);
  npm.kill('SIGTERM');
  await once(npm, 'exit');
  expect(stillRunning(processes)).toEqual([]);
});
