import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:net';
import path from 'node:path';
import type { Demo } from './support/demo';
import { expect, test } from './support/test';

// These need no page. They are here to share the demo, whose first start makes fifty visits to hosts.

const json = async (demo: Demo, ...args: string[]) =>
  JSON.parse((await demo.cli([...args, '-o', 'json'])).stdout);
const onHost = (demo: Demo, host: string, file: string) =>
  path.join(demo.dataDirectory, 'hosts', host, file);

test('the demo lets an unreachable host outweigh drift in the exit code', async ({ demo }) => {
  expect((await demo.cli(['drift'])).code).toBe(1);
  expect((await demo.cli(['drift', '--target', 'web-*'])).code).toBe(2);
});

test('the demo shows a fleet in every state, from real files', async ({ demo }) => {
  const [hosts, drift, history] = await Promise.all([
    json(demo, 'host', 'list'),
    json(demo, 'drift'),
    json(demo, 'history', '--kind', 'corrected'),
  ]);
  const having = (status) => hosts.filter((host) => host.status === status).map(({ name }) => name);
  expect(hosts).toHaveLength(12);
  expect(having('drifted')).toEqual(['app-01', 'db-01', 'web-01', 'web-02', 'web-03']);
  expect(having('pending')).toEqual(['cache-01']);
  expect(having('unreachable')).toEqual(['backup-01']);
  expect(having('compliant')).toHaveLength(5);

  expect(drift.find(({ resource }) => resource === 'nginx.conf').actual).toBe(
    fs.readFileSync(onHost(demo, 'web-02', 'etc/nginx/nginx.conf'), 'utf8'),
  );
  expect(drift.map(({ property }) => property)).toEqual(
    expect.arrayContaining(['content', 'mode', 'target', '_exist']),
  );
  expect(history.map(({ host }) => host)).toEqual(
    expect.arrayContaining(['web-04', 'app-02', 'db-02', 'web-staging']),
  );
});

test('the demo shows one setting across hosts, a secret that differs, and a waiver', async ({
  demo,
}) => {
  const [drift, waived] = await Promise.all([json(demo, 'drift'), json(demo, 'drift', '--waived')]);
  const rootLogin = drift.filter(({ property }) => property.endsWith('PermitRootLogin'));
  expect(rootLogin).toMatchObject(Array(5).fill({ actual: 'yes', expected: 'no' }));
  expect(drift.find(({ resource }) => resource === 'Database password')).toMatchObject({
    expected: '<secureValue>',
    actual: '<secureValue>',
  });
  expect(waived).toMatchObject([{ host: 'db-02' }]);
});

test('the demo prints a link that signs in', async ({ demo }) => {
  const response = await fetch(demo.signInLink!, { redirect: 'manual' });
  const cookie = response.headers.getSetCookie().map((line) => line.split(';')[0]);
  const hosts = await fetch(`${demo.url}/api/v1/hosts`, { headers: { cookie: cookie.join('; ') } });
  expect(await hosts.json()).toMatchObject({ total: 12 });
});

test('the demo comes back with its data, even when the port of a host has been taken', async ({
  demo,
}) => {
  const motd = onHost(demo, 'web-04', 'etc/motd');
  const declared = fs.readFileSync(motd, 'utf8');
  const { port } = await demo.api.hosts.get({ name: 'web-04' });
  const firstRun = await demo.api.runs.get({ id: '1' });
  const squatter = createServer((socket) => socket.destroy());
  async function whileStopped() {
    fs.writeFileSync(motd, 'edited by hand\n');
    await once(squatter.listen(port, '127.0.0.1'), 'listening');
  }
  expect(await demo.restart(whileStopped).finally(() => squatter.close())).toBe(0);

  expect(await demo.api.runs.get({ id: '1' })).toEqual(firstRun);
  expect((await json(demo, 'check', '--target', 'web-02,web-04')).hosts).toMatchObject([
    { name: 'web-02', status: 'drifted' },
    { name: 'web-04', status: 'drifted' },
  ]);
  expect((await demo.cli(['apply', '--target', 'web-04'])).code).toBe(0);
  expect(fs.readFileSync(motd, 'utf8')).toBe(declared);
});

test('the demo has written nowhere but in its own folder', ({ demo }) => {
  expect(fs.readdirSync(demo.outside)).toEqual([]);
  expect(fs.readdirSync(demo.scratch).sort()).toEqual(['demo', 'outside']);
  for (const file of ['/etc/shop', '/opt/shop', '/srv/shop', '/etc/sudoers.d/operators']) {
    expect(fs.existsSync(file), file).toBe(false);
  }
});
