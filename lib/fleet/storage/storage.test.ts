import { randomBytes } from 'node:crypto';
import { expect, it } from 'vitest';
import { testFleet } from '@/lib/fleet/testing';
import { ContentBatch, loadContents } from './contents';
import { announce } from './updates';
import { Vault } from './vault';

it('opens only what it sealed, unaltered', () => {
  const vault = new Vault(randomBytes(32));
  const sealed = vault.seal('pässword');
  expect(vault.open(sealed)).toBe('pässword');
  expect(vault.seal('pässword')).not.toBe(sealed);
  expect(() => new Vault(randomBytes(32)).open(sealed)).toThrow('another key');
  expect(() => vault.open(`${sealed.slice(0, -8)}AAAAAAAA`)).toThrow();
});

it('stores any JSON whole, and once', async () => {
  const { fleet } = await testFleet({ worker: false });
  const values = ['nul \0 and half a pair \ud800', null, { b: 1, a: [2] }, 'NULL', '{"a,b"}'];
  const batch = new ContentBatch();
  const hashes = [...values, ...values].map((value) => batch.add(value));
  await batch.save(fleet.db);
  const read = await loadContents(fleet.db, hashes);
  expect(hashes.map((hash) => read(hash))).toEqual([...values, ...values]);
  expect(await fleet.db.content.count()).toBe(values.length);
});

it('keeps telling followers what changed after its connection is cut', async () => {
  const { fleet } = await testFleet({ worker: false });
  const seen = [];
  const stop = new AbortController();
  const following = (async () => {
    for await (const { topics } of fleet.updates.follow(stop.signal)) seen.push(topics.join());
  })();
  const hears = (topic) =>
    expect
      .poll(() => announce(fleet.db, [topic]).then(() => seen), { timeout: 30_000 })
      .toContain(topic);

  await hears('runs');
  await fleet.db.$executeRaw`
    SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE datname = current_database() AND query LIKE 'LISTEN%'`;
  await hears('drift');
  stop.abort();
  await following;
});

it('tells a new follower how long nothing has changed, and never too long', async () => {
  const { fleet } = await testFleet({ worker: false });
  async function firstUpdate() {
    for await (const update of fleet.updates.follow()) return update;
  }
  expect(await firstUpdate()).toMatchObject({
    topics: expect.arrayContaining(['runs']),
    quietMs: 0,
  });
  await expect
    .poll(async () => (await firstUpdate()).quietMs, { timeout: 30_000 })
    .toBeGreaterThan(200);

  const follower = fleet.updates.follow();
  await follower.next();
  const before = performance.now();
  await announce(fleet.db, ['drift']);
  expect((await follower.next()).value).toEqual({ topics: ['drift'] });
  expect((await firstUpdate()).quietMs).toBeLessThanOrEqual(performance.now() - before);
});
