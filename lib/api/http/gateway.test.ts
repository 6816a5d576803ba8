import { isContractProcedure } from '@orpc/contract';
import { describe, expect, test, vi } from 'vitest';
import { contract } from '@/lib/api/contract';
import { log } from '@/lib/fleet/log';
import { bearer, HOST, PUBLIC_URL, useSite } from './testing/site';

const site = useSite();

function routesOf(node: object): string[] {
  if (!isContractProcedure(node)) return Object.values(node).flatMap(routesOf);
  const { method, path } = node['~orpc'].route;
  return [`${method} /api/v1${path!.replace(/\{.*?}/g, '1')}`];
}

test('every procedure is refused to nobody, to a wrong token and to a made-up session', async () => {
  const { cookie } = await site.session('walk@example.com', 'admin');
  const strangers = [{}, bearer('mooring_wrong'), { cookie: cookie.replace(/=./, '=_') }];
  const routes = [...routesOf(contract), 'GET /api/v1/openapi.json', 'GET /api/unknown'];
  expect(routes.length).toBeGreaterThan(30);
  for (const route of routes) {
    for (const headers of strangers)
      expect((await site.send(route, headers)).status, route).toBe(401);
  }
});

test('health needs no credentials', async () => {
  expect(await site.send('GET /api/health')).toMatchObject({ status: 200, body: { status: 'ok' } });
});

test('the OpenAPI document lists every procedure', async () => {
  const { body } = await site.send('GET /api/v1/openapi.json', await site.token('viewer'));
  const operations = Object.values<object>(body.paths).flatMap((path) => Object.keys(path));
  expect(operations).toHaveLength(routesOf(contract).length);
});

describe('where a request comes from', () => {
  const createToken = async (headers: Record<string, string>) => {
    const session = await site.session('origin@example.com', 'viewer');
    return site.send(
      'POST /api/v1/tokens',
      { ...session, ...headers },
      { name: 'x', role: 'viewer' },
    );
  };

  test.each<Record<string, string>>([
    { origin: 'https://elsewhere.example' },
    { origin: 'http://127.0.0.1:3001' },
    { origin: 'null' },
    { origin: `${PUBLIC_URL}.elsewhere.example` },
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
  ])('%j is refused', async (headers) => {
    expect((await createToken(headers)).status).toBe(403);
    const form = { email: 'origin@example.com', password: 'whatever' };
    expect((await site.send('POST /api/auth/sign-in', headers, form)).status).toBe(403);
  });

  test.each<Record<string, string>>([
    {},
    { origin: `http://${HOST}`, 'sec-fetch-site': 'same-origin' },
    { origin: 'http://localhost:3000', host: 'localhost:3000' },
    { origin: PUBLIC_URL, authorization: 'Basic cHJveHk6b3du' },
  ])('%j is accepted', async (headers) => {
    expect((await createToken(headers)).status).toBe(200);
  });
});

describe('errors', () => {
  test('bad input names its fields', async () => {
    const answer = await site.send('POST /api/v1/people', await site.token('admin'), {
      email: 'nope',
      role: 'king',
    });
    expect(answer.status).toBe(400);
    expect(answer.body.message).toMatch(/^email: must be an address.*role: must be one of viewer/);
  });

  test('broken JSON and an unknown route are told apart', async () => {
    const admin = await site.token('admin');
    expect((await site.send('POST /api/v1/people', admin, '{"a":')).status).toBe(400);
    expect(await site.send('GET /api/v1/nothing', admin)).toMatchObject({
      status: 404,
      body: { message: 'There is no route GET /api/v1/nothing.' },
    });
  });

  test('a body past the limit is refused by naming it', async () => {
    const body = { name: 'x'.repeat(2 ** 20) };
    expect(await site.send('POST /api/v1/tokens', await site.token('admin'), body)).toMatchObject({
      status: 413,
      body: { message: expect.stringContaining('1 MiB') },
    });
    expect((await site.send('POST /api/auth/sign-in', {}, body)).body.message).toContain('16 KiB');
  });

  test('an unexpected error is logged, and the caller gets only a reference to it', async () => {
    const logged = vi.spyOn(log, 'error').mockImplementation(() => {});
    await site.db
      .$executeRaw`ALTER TABLE "User" ADD CONSTRAINT inner_detail CHECK (name <> 'boom')`;
    const person = { email: 'boom@example.com', name: 'boom', role: 'viewer' };
    const { status, body } = await site.send(
      'POST /api/v1/people',
      await site.token('admin'),
      person,
    );
    const { err, reference } = logged.mock.calls[0]![0] as { err: Error; reference: string };
    expect(status).toBe(500);
    expect(JSON.stringify(body)).not.toContain('inner_detail');
    expect(body.message).toContain(reference);
    expect(err.message).toContain('inner_detail');
  });
});
