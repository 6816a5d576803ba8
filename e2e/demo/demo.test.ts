import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:net';
import path from 'node:path';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { mooring, scratchFolder, startServer, type TestServer } from '@/e2e/support/server';

const scratch = scratchFolder();
const outside = path.join(scratch, 'outside');
const dataDirectory = path.join(scratch, 'demo');
const env = {
  HOME: outside,
  TMPDIR: outside,
  MOORING_DATA_DIR: outside,
  DATABASE_URL: 'postgresql://127.0.0.1:2/real',
};

// The first start makes some fifty visits to hosts, on what may be a busy machine.
vi.setConfig({ testTimeout: 180_000, hookTimeout: 180_000 });

let demo: TestServer;

const start = () => startServer({ demo: true, dataDirectory, env, cwd: outside });
const json = async (...args: string[]) =>
  JSON.parse((await demo.cli([...args, '-o', 'json'])).stdout);
const onHost = (host: string, file: string) => path.join(dataDirectory, 'hosts', host, file);

beforeAll(async () => {
  fs.mkdirSync(outside);
  demo = await start();
});

afterAll(async () => {
  await demo?.stop();
  fs.rmSync(scratch, { recursive: true, force: true });
});

it('lets an unreachable host outweigh drift in the exit code', async () => {
  expect((await demo.cli(['drift'])).code).toBe(1);
  expect((await demo.cli(['drift', '--target', 'web-*'])).code).toBe(2);
});

it('shows a fleet in every state, from real files', async () => {
  const [hosts, drift, history] = await Promise.all([
    json('host', 'list'),
    json('drift'),
    json('history', '--kind', 'corrected'),
  ]);
  const having = (status) => hosts.filter((host) => host.status === status).map(({ name }) => name);
  expect(hosts).toHaveLength(12);
  expect(having('drifted')).toEqual(['app-01', 'db-01', 'web-01', 'web-02', 'web-03']);
  expect(having('pending')).toEqual(['cache-01']);
  expect(having('unreachable')).toEqual(['backup-01']);
  expect(having('compliant')).toHaveLength(5);

  expect(drift.find(({ resource }) => resource === 'nginx.conf').actual).toBe(
    fs.readFileSync(onHost('web-02', 'etc/nginx/nginx.conf'), 'utf8'),
  );
  expect(drift.map(({ property }) => property)).toEqual(
    expect.arrayContaining(['content', 'mode', 'target', '_exist']),
  );
  expect(history.map(({ host }) => host)).toEqual(
    expect.arrayContaining(['web-04', 'app-02', 'db-02', 'web-staging']),
  );
});

it('shows one setting across hosts, a secret that differs, and a waiver', async () => {
  const [drift, waived] = await Promise.all([json('drift'), json('drift', '--waived')]);
  const rootLogin = drift.filter(({ property }) => property.endsWith('PermitRootLogin'));
  expect(rootLogin).toMatchObject(Array(5).fill({ actual: 'yes', expected: 'no' }));
  expect(drift.find(({ resource }) => resource === 'Database password')).toMatchObject({
    expected: '<secureValue>',
    actual: '<secureValue>',
  });
  expect(waived).toMatchObject([{ host: 'db-02' }]);
});

it('prints a link that signs in', async () => {
  const response = await fetch(demo.signInLink!, { redirect: 'manual' });
  const cookie = response.headers.getSetCookie().map((line) => line.split(';')[0]);
  const hosts = await fetch(`${demo.url}/api/v1/hosts`, { headers: { cookie: cookie.join('; ') } });
  expect(await hosts.json()).toMatchObject({ total: 12 });
});

it('comes back with its data, even when the port of a host has been taken', async () => {
  expect((await demo.cli(['apply', '--target', 'web-02'])).code).toBe(0);
  const { port } = await json('host', 'show', 'web-04');
  expect((await demo.stop()).code).toBe(0);

  fs.writeFileSync(onHost('web-04', 'etc/motd'), 'edited by hand\n');
  const squatter = createServer((socket) => socket.destroy());
  await once(squatter.listen(port, '127.0.0.1'), 'listening');
  demo = await start().finally(() => squatter.close());

  expect((await json('check', '--target', 'web-02,web-04')).hosts).toMatchObject([
    { name: 'web-02', status: 'compliant' },
    { name: 'web-04', status: 'drifted' },
  ]);
});

it('has written nowhere but in its own folder', () => {
  expect(fs.readdirSync(outside)).toEqual([]);
  expect(fs.readdirSync(scratch).sort()).toEqual(['demo', 'outside']);
  for (const file of ['/etc/shop', '/opt/shop', '/srv/shop', '/etc/sudoers.d/operators']) {
    expect(fs.existsSync(file), file).toBe(false);
  }
});

it('refuses a folder that holds other data', async () => {
  const real = path.join(outside, 'real');
  fs.mkdirSync(real);
  fs.writeFileSync(path.join(real, 'secret.key'), 'key');
  const { code, stderr } = await mooring(['serve', '--demo', '--data-dir', real, '--port', '0']);
  expect(code).toBe(1);
  expect(stderr).toContain('holds other data');
  expect(fs.readdirSync(real)).toEqual(['secret.key']);
});
