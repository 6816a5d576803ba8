import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { decodeText } from '@/lib/engine/text/decode';
import { messageOf } from '@/lib/engine/text/errors';
import { bindKey, isBoundTo, isBoundToAKey } from '@/lib/fleet/database/key-check';
import { type Database, withDatabase } from '@/lib/fleet/database/client';
import { keyFileIn, nextKeyFileIn, writePrivateFile } from './data-folder';
import { variable } from './settings';

const KEY_BYTES = 32;

function parseKey(text: string, source: string): Buffer {
  const key = text.trim();
  if (/^[0-9a-f]{64}$/i.test(key)) return Buffer.from(key, 'hex');
  if (/^[\w+/-]{43}=?$/.test(key)) return Buffer.from(key, 'base64');
  throw new Error(
    `${source} must hold ${KEY_BYTES} bytes in base64 or hex, as "openssl rand -base64 32" prints.`,
  );
}

export function readKeyFile(file: string): Buffer {
  let bytes: Buffer;
  try {
    bytes = fs.readFileSync(file);
  } catch (error) {
    throw new Error(`Cannot read the key in ${file}: ${messageOf(error)}.`);
  }
  return parseKey(decodeText(bytes), file);
}

/** The key that the operator gave, or that the data folder holds. */
export function findKey(folder: string): { key: Buffer; source: string } | undefined {
  const given = variable('MOORING_SECRET_KEY');
  const source = given ? 'MOORING_SECRET_KEY' : keyFileIn(folder);
  if (!given && !fs.existsSync(source)) return undefined;
  return { key: given ? parseKey(given, source) : readKeyFile(source), source };
}

export const newKey = () => randomBytes(KEY_BYTES);

export function storeKey(file: string, key: Buffer, options?: { replace: boolean }): void {
  writePrivateFile(file, `${key.toString('base64')}\n`, options);
}

/** Finishes a change of key, if the database has already made it. */
export async function adoptNextKey(db: Database, folder: string): Promise<void> {
  const file = nextKeyFileIn(folder);
  if (!fs.existsSync(file)) return;
  if (await isBoundTo(db, readKeyFile(file))) fs.renameSync(file, keyFileIn(folder));
}

/** The key that encrypts this database's credentials. A new database gets one if `mayCreate`. */
export function loadSecretKey(
  folder: string,
  databaseUrl: string,
  { mayCreate }: { mayCreate: boolean },
): Promise<Buffer> {
  return withDatabase(databaseUrl, async (db) => {
    if (mayCreate && !findKey(folder) && !(await isBoundToAKey(db))) {
      storeKey(keyFileIn(folder), newKey());
    }
    await adoptNextKey(db, folder);
    const found = findKey(folder);
    if (!found) {
      throw new Error(
        `The encryption key of this database is missing. Put it in ${keyFileIn(folder)} or in MOORING_SECRET_KEY.`,
      );
    }
    if (!(await bindKey(db, found.key))) {
      throw new Error(
        `The encryption key in ${found.source} does not match this database, so its credentials ` +
          'could not be read. Use the key that the database was encrypted with.',
      );
    }
    return found.key;
  });
}
