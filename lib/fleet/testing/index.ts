import { randomBytes } from 'node:crypto';
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createRouterClient } from '@orpc/server';
import { expect, onTestFinished, vi } from 'vitest';
import { router } from '@/lib/api/router';
import type { Inputs } from '@/lib/api/types';
import type { Role } from '@/lib/fleet/access';
import { borrowDatabase } from '@/lib/fleet/database/testing/borrow';
import { openFleet } from '@/lib/fleet/fleet';
import { packageRoot } from '@/lib/fleet/package-root';
import { generateKeyPair } from '@/lib/ssh';
import { startInstalledSandbox } from '@/lib/ssh/testing/installed-sandbox';
import { startWorker } from '@/workers';

const PATIENCE_MS = 120_000;

export const eventually = <Value>(read: () => Promise<Value>) =>
  vi.waitFor(read, { timeout: PATIENCE_MS, interval: 250 });

export const file = (name: string, properties: object = {}, rest: object = {}) => ({
  name,
  type: 'Mooring/File',
  properties: { path: `/etc/${name}`, ...properties },
  ...rest,
});

export const documentOf = (resources: object[], parameters?: object) =>
  JSON.stringify(
    {
      $schema: 'https://aka.ms/dsc/schemas/v3/bundled/config/document.json',
      parameters,
      resources,
    },
    null,
    2,
  );

/** A real database, worker and engine for the current test, with hosts that are sandboxes. */
export async function testFleet({ schedule = false, worker = true } = {}) {
  const folder = await mkdtemp(path.join(tmpdir(), 'mooring-fleet-'));
  const database = await borrowDatabase();
  const fleet = openFleet(
    {
      databaseUrl: database.url,
      dataDirectory: path.join(folder, 'data'),
      engineFile: path.join(packageRoot(), 'dist/engine.cjs'),
      secretKey: randomBytes(32),
    },
    database,
  );
  const workers: (() => Promise<void>)[] = [];
  const hosts: (() => Promise<void>)[] = [];
  onTestFinished(async () => {
    await Promise.all(workers.map((stop) => stop()));
    await Promise.all(hosts.map((stop) => stop()));
    await fleet.close();
    await rm(folder, { recursive: true });
  });

  const addWorker = async () => {
    const started = await startWorker(fleet, { concurrency: 4, schedule });
    workers.push(started.stop);
    return started;
  };
  if (worker) await addWorker();

  const as = (role: Role, name: string = role) =>
    createRouterClient(router, { context: { fleet, actor: { id: name, name, role } } });
  const api = as('admin');
  const key = generateKeyPair('test');

  async function addHost(name: string, settings: Partial<Inputs['hosts']['create']> = {}) {
    const home = await mkdtemp(path.join(folder, 'host-'));
    const root = path.join(home, 'root');
    const options = { root, workDirectory: home, authorizedKey: key.publicKey };
    const ownKey = generateKeyPair('host').privateKey;
    let server = await startInstalledSandbox({ ...options, hostKey: ownKey });
    const { port } = server;
    let stopped: Promise<void> | undefined;
    const stop = () => (stopped ??= server.close());
    hosts.push(stop);
    await api.hosts.create({
      ...{ name, port, address: '127.0.0.1', user: 'test' },
      credential: { kind: 'key', privateKey: key.privateKey },
      fingerprint: server.hostKey.fingerprint,
      ...settings,
    });
    return {
      ...{ name, port, home, stop },
      path: (inside: string) => path.join(root, inside),
      read: (inside: string) => readFile(path.join(root, inside), 'utf8'),
      async write(inside: string, content: string | Buffer) {
        await mkdir(path.dirname(path.join(root, inside)), { recursive: true });
        await writeFile(path.join(root, inside), content);
      },
      async restart({ newKey = false } = {}) {
        await stop();
        server = await startInstalledSandbox({
          ...options,
          port,
          hostKey: newKey ? undefined : ownKey,
        });
        stopped = undefined;
        return server.hostKey;
      },
      detail: () => api.hosts.get({ name }),
      status: async () => (await api.hosts.get({ name })).status,
    };
  }

  const finished = async (started: { id: string } | Promise<{ id: string }>) => {
    const { id } = await started;
    // Reading the whole run again and again would cost more than the run does.
    const sql = 'SELECT FROM "Run" WHERE id = $1 AND "finishedAt" IS NULL';
    await vi.waitFor(
      async () => expect((await fleet.pool.query(sql, [id])).rowCount, `run ${id} goes on`).toBe(0),
      { timeout: PATIENCE_MS, interval: 80 },
    );
    return api.runs.get({ id });
  };

  return {
    ...{ fleet, api, as, key, folder, addHost, addWorker, finished },
    push: (
      name: string,
      document: string,
      assign: Inputs['configurations']['save']['assign'] = {},
    ) => api.configurations.save({ name, document, assign }),
    run: (kind: Inputs['runs']['start']['kind'], scope: object = {}) =>
      finished(api.runs.start({ kind, ...scope })),
    drift: async (query: Inputs['drift']['list'] = {}) => (await api.drift.list(query)).items,
    /** Oldest first. */
    history: async (query: Inputs['history']['list'] = {}) =>
      (await api.history.list({ pageSize: 1000, ...query })).items.reverse(),
  };
}
