import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { openDatabase, withDatabase } from '@/lib/fleet/database/client';
import { createTestDatabase, query, type TestDatabase } from '@/lib/fleet/database/testing';
import { Vault } from '@/lib/fleet/storage/vault';
import { keyFileIn, nextKeyFileIn } from './data-folder';
import { rotateKey } from './rotate-key';
import { loadSecretKey, newKey, storeKey } from './secret-key';

let database: TestDatabase;
let dataDirectory: string;
let original: Buffer;

const keyAtStart = () => loadSecretKey(dataDirectory, database.url, { mayCreate: true });
const addCredential = (name: string, sealed: string) =>
  withDatabase(database.url, (db) =>
    db.credential.create({ data: { name, kind: 'password', sealed } }),
  );

async function storedPassword() {
  const [{ sealed }] = await query(
    database.url,
    `SELECT sealed FROM "Credential" WHERE name = 'db'`,
  );
  return new Vault(await keyAtStart()).open(sealed);
}

beforeEach(async () => {
  database = await createTestDatabase();
  dataDirectory = fs.mkdtempSync(path.join(tmpdir(), 'mooring-key-'));
  vi.stubEnv('DATABASE_URL', database.url).stubEnv('MOORING_SECRET_KEY', '');
  original = await keyAtStart();
  await addCredential('db', new Vault(original).seal('the password'));
});
afterEach(async () => {
  vi.unstubAllEnvs();
  await database.drop();
  fs.rmSync(dataDirectory, { recursive: true });
});

test('the new key opens what the old one did, and the old one is refused', async () => {
  expect((await rotateKey({ dataDirectory })).values).toBe(1);
  expect(fs.readdirSync(dataDirectory)).toEqual(['secret.key']);
  expect(await storedPassword()).toBe('the password');
  vi.stubEnv('MOORING_SECRET_KEY', original.toString('hex'));
  await expect(keyAtStart()).rejects.toThrow('does not match');
});

test('a crash on either side of the commit leaves a key that works', async () => {
  storeKey(nextKeyFileIn(dataDirectory), newKey());
  expect(await keyAtStart()).toEqual(original);

  await rotateKey({ dataDirectory });
  fs.renameSync(keyFileIn(dataDirectory), nextKeyFileIn(dataDirectory));
  storeKey(keyFileIn(dataDirectory), original);
  expect(await storedPassword()).toBe('the password');
});

test('a value that cannot be read undoes the whole change', async () => {
  await addCredential('damaged', 'not sealed');
  await expect(rotateKey({ dataDirectory })).rejects.toThrow('another key');
  expect(await keyAtStart()).toEqual(original);
  expect(await storedPassword()).toBe('the password');
});

test('a key from the environment is changed only to one that the operator holds', async () => {
  fs.rmSync(keyFileIn(dataDirectory));
  vi.stubEnv('MOORING_SECRET_KEY', original.toString('hex'));
  await expect(rotateKey({ dataDirectory })).rejects.toThrow('--new-key-file');

  const newKeyFile = path.join(dataDirectory, 'given');
  storeKey(newKeyFile, newKey());
  await rotateKey({ dataDirectory, newKeyFile });
  expect(fs.readdirSync(dataDirectory)).toEqual(['given']);
  vi.stubEnv('MOORING_SECRET_KEY', fs.readFileSync(newKeyFile, 'utf8'));
  expect(await storedPassword()).toBe('the password');
});

test('it is refused while a worker is connected', async () => {
  const worker = openDatabase(database.url);
  const connection = await worker.pool.connect();
  await expect(rotateKey({ dataDirectory })).rejects.toThrow('still using the database');
  connection.release();
  await worker.close();
});
