import { expect, onTestFinished, test } from 'vitest';
import { Prisma } from '@/lib/fleet/generated/client';
import { migrationNames, sqlNeededAfter } from '@/scripts/support/schema-diff.mjs';
import { openDatabase } from './client';
import { migrate } from './migrate';
import { readMigrations } from './migration-files';
import { createTestDatabase, query } from './testing';

async function database(options?: { empty: boolean }) {
  const { url, drop } = await createTestDatabase(options);
  onTestFinished(drop);
  return url;
}

const withNext = (sql: string) => [...readMigrations(), { name: '9999_next', sql, checksum: 'x' }];

test('the schema has not changed since the newest migration', async () => {
  expect(await sqlNeededAfter(migrationNames().at(-1)), 'run scripts/new-migration.mjs').toBe('');
  expect(await sqlNeededAfter(undefined)).toContain('CREATE TABLE "User"');
});

test('a migrated database has every table and column that Prisma reads', async () => {
  const { db, close } = openDatabase(await database());
  for (const model of Object.values(Prisma.ModelName)) {
    const table = Reflect.get(db, model[0]!.toLowerCase() + model.slice(1));
    expect(await table.findMany(), model).toEqual([]);
  }
  await close();
});

test('processes that start together migrate once, job queue included', async () => {
  const url = await database({ empty: true });
  await Promise.all([migrate(url), migrate(url), migrate(url)]);
  expect(await query(url, 'SELECT 1 FROM _prisma_migrations')).toHaveLength(
    readMigrations().length,
  );
  expect(await query(url, 'SELECT 1 FROM graphile_worker.jobs')).toEqual([]);
});

test('a database from a newer release is refused', async () => {
  const url = await database();
  await migrate(url, withNext('CREATE TABLE later ()'));
  await expect(migrate(url)).rejects.toThrow(/newer release.*9999_next/);
});

test('a migration that changed after it was applied is refused', async () => {
  const url = await database();
  await query(url, "UPDATE _prisma_migrations SET checksum = 'other'");
  await expect(migrate(url)).rejects.toThrow(/differs/);
});

test('a failed migration leaves nothing behind', async () => {
  const url = await database();
  await expect(migrate(url, withNext('CREATE TABLE half (); SELECT 1/0'))).rejects.toThrow(
    /9999_next failed.*division by zero/,
  );
  expect(await query(url, "SELECT to_regclass('half') AS half")).toEqual([{ half: null }]);
  await migrate(url);
});

test('times survive a database whose zone is not UTC', async () => {
  const url = await database();
  await query(url, `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET timezone = 'Asia/Tokyo'`);
  const { db, close } = openDatabase(url);
  const createdAt = new Date('2030-01-02T03:04:05Z');
  await db.installation.create({ data: { keyCheck: '', createdAt } });
  await close();
  expect(await query(url, 'SELECT "createdAt" FROM "Installation"')).toEqual([{ createdAt }]);
});
