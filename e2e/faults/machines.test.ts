import { randomBytes } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder, startServer } from '@/e2e/support/server';
import { createApiClient } from '@/lib/api/client';
import { createTestDatabase, query } from '@/lib/fleet/database/testing';
import { documentOf, file } from '@/lib/fleet/testing';
import { generateKeyPair } from '@/lib/ssh';
import { startInstalledSandbox } from '@/lib/ssh/testing/installed-sandbox';
import { QUICK } from './processes';
import { soon } from './scene';

test('two servers share one PostgreSQL', { timeout: 180_000 }, async () => {
  const folder = scratchFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const database = await createTestDatabase();
  onTestFinished(database.drop);
  const key = generateKeyPair('test');
  const root = path.join(folder, 'root');
  const host = await startInstalledSandbox({
    root,
    workDirectory: folder,
    authorizedKey: key.publicKey,
  });
  onTestFinished(host.close);
  const write = (content: string) => writeFileSync(path.join(root, 'etc/a'), content);
  mkdirSync(path.join(root, 'etc'));
  write('right');

  const secretKey = randomBytes(32).toString('hex');
  async function start(token?: string) {
    const env = { ...QUICK, DATABASE_URL: database.url, MOORING_SECRET_KEY: secretKey };
    const server = await startServer({ env, token });
    onTestFinished(async () => void (await server.stop()));
    return { ...server, api: createApiClient(server) };
  }
  const first = await start();
  await first.api.hosts.create({
    ...{ name: 'web-1', address: '127.0.0.1', port: host.port, user: 'test' },
    fingerprint: host.hostKey.fingerprint,
    credential: { kind: 'key', privateKey: key.privateKey },
  });
  const document = documentOf([file('a', { content: 'right' })]);
  const assign = { live: true, intervalSeconds: 86_400 };
  await first.api.configurations.save({ name: 'base', document, assign });
  const watchedSince = (api: typeof first.api) =>
    soon(async () => {
      const { live } = await api.hosts.get({ name: 'web-1' });
      expect(live?.state).toBe('watching');
      return live!.since;
    });
  const since = await watchedSince(first.api);
  const second = await start(first.token);
  const { api } = second;
  const drifts = (actual: string) =>
    soon(async () => expect((await api.drift.list({})).items).toMatchObject([{ actual }]));
  const idle = () =>
    soon(async () =>
      expect((await api.runs.list({ active: true, scheduled: true })).total).toBe(0),
    );

  // The first keeps its watch, and what it finds reaches the pages of both.
  const streams = await Promise.all([first, second].map((each) => each.api.overview.updates()));
  for (const stream of streams) await stream.next();
  write('seen by the first');
  await drifts('seen by the first');
  for (const stream of streams) {
    for await (const { topics } of stream) if (topics.includes('drift')) break;
  }
  expect(await watchedSince(api)).toBe(since);

  // A check that falls due is made once.
  const scheduled = async () =>
    (await query(database.url, `SELECT id FROM "Run" WHERE trigger = 'schedule'`)).length;
  await idle();
  const before = await scheduled();
  await query(database.url, 'UPDATE "Binding" SET "nextCheckAt" = now()');
  await soon(async () => expect(await scheduled()).toBeGreaterThan(before));

  // Changes that are asked for at the same moment take turns.
  const askers = [first, second, first, second, first, second];
  await Promise.all(askers.map((each) => each.api.runs.start({ kind: 'apply' })));
  await idle();
  const overlaps = await query(
    database.url,
    `SELECT a."runId" FROM "RunHost" a JOIN "RunHost" b ON a."runId" < b."runId"
    WHERE a."startedAt" < b."finishedAt" AND b."startedAt" < a."finishedAt"`,
  );
  expect(overlaps).toEqual([]);
  expect((await api.history.list({ kind: 'corrected' })).total).toBe(1);
  expect(await scheduled()).toBe(before + 1);

  // The second takes over the watch, and misses nothing of the time between.
  await first.stop('SIGKILL');
  write('while nobody watched');
  await drifts('while nobody watched');
  expect(await watchedSince(api)).not.toBe(since);
  write('seen by the second');
  await drifts('seen by the second');
});
