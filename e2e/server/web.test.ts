import { once } from 'node:events';
import http from 'node:http';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { mooring, startServer, type TestServer } from '@/e2e/support/server';

let server: TestServer;
let cookie: string;

const get = (path: string, headers = {}, base = server.url) =>
  fetch(base + path, { headers, redirect: 'manual' });

function setUp(link: string, base: string) {
  const token = new URL(link).searchParams.get('token');
  return fetch(`${base}/api/auth/setup`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', origin: base },
    body: JSON.stringify({ token, email: 'admin@example.com', password: 'a long password' }),
  });
}

beforeAll(async () => {
  server = await startServer();
  const response = await setUp(server.setupLink!, server.url.replace('127.0.0.1', 'localhost'));
  cookie = response.headers.getSetCookie()[0]!.split(';')[0]!;
});
afterAll(() => server?.stop());

test('pages send strangers to sign in, on the host name that they came by', async () => {
  for (const base of [server.url, server.url.replace('127.0.0.1', 'localhost')]) {
    const response = await get('/hosts?page=2', { cookie: cookie.replace(/=./, '=_') }, base);
    expect(new URL(response.headers.get('location')!, base).href).toBe(
      `${base}/sign-in?next=%2Fhosts%3Fpage%3D2`,
    );
  }
  const behindProxy = await get('/', {
    'x-forwarded-proto': 'https',
    'x-forwarded-host': 'mooring.example.com',
  });
  expect(behindProxy.headers.get('location')).toBe('/sign-in');
  expect((await get('/', { cookie })).status).toBe(200);
});

test('every inline script on a page carries the nonce of its policy', async () => {
  const response = await get('/sign-in');
  const nonce = /'nonce-(.+?)'/.exec(response.headers.get('content-security-policy')!)![1];
  const inline = (await response.text()).match(/<script(?![^>]* src=)[^>]*>/g)!;
  for (const tag of inline) expect(tag).toContain(`nonce="${nonce}"`);
  expect(response.headers.get('x-frame-options')).toBe('DENY');
});

test('server-sent events arrive while the stream is open, uncompressed', async () => {
  const response = await get('/api/v1/updates', { cookie, 'accept-encoding': 'gzip' });
  expect(response.headers.get('content-encoding')).toBeNull();
  const reader = response.body!.getReader();
  expect((await reader.read()).done).toBe(false);
  await reader.cancel();
});

test('reads of the API are guarded, compressed, and answered with a slash at the end too', async () => {
  expect((await get('/api/v1/hosts')).status).toBe(401);
  expect((await get('/api/v1/hosts', { cookie, origin: 'http://example.com' })).status).toBe(403);
  expect((await get('/api/v1/hosts', { cookie, origin: server.url })).status).toBe(200);
  expect(await (await get('/api/v1/hosts/', { cookie })).json()).toMatchObject({ total: 0 });

  const large = await get('/api/v1/openapi.json', { cookie, 'accept-encoding': 'gzip' });
  expect(large.headers.get('content-encoding')).toBe('gzip');
  expect(large.headers.get('x-content-type-options')).toBe('nosniff');
  expect(await large.json()).toHaveProperty('paths');
});

test('a request of many megabytes reaches the API whole', async () => {
  const response = await fetch(`${server.url}/api/v1/tokens`, {
    method: 'POST',
    headers: { cookie, 'content-type': 'application/json' },
    body: `${' '.repeat(12 * 2 ** 20)}{ "name": "padded", "role": "viewer" }`,
  });
  expect(await response.json()).toMatchObject({ name: 'padded' });
});

test('a large body that is refused unread leaves its connection usable', async () => {
  const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
  onTestFinished(() => agent.destroy());
  async function post(body: string) {
    const request = http.request(`${server.url}/api/v1/tokens`, { method: 'POST', agent });
    const [[response]] = await Promise.all([
      once(request, 'response'),
      once(request.end(body), 'finish'),
    ]);
    await response.toArray();
    return response.statusCode;
  }
  expect([await post(' '.repeat(12 * 2 ** 20)), await post('{}')]).toEqual([401, 401]);
});

test('the admin can be recovered from the shell', async () => {
  const { stdout } = await mooring([
    'admin',
    'recover',
    'Admin@example.com',
    '--data-dir',
    server.dataDirectory,
  ]);
  const link = /http\S+/.exec(stdout)![0];
  expect(link).toContain(`${server.url}/setup?token=`);
  expect((await setUp(link, server.url)).status).toBe(200);
});
