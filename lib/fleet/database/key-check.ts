import { createHmac } from 'node:crypto';
import type { Database } from './client';

/** Recognises a key without revealing it. */
export function keyCheckOf(key: Buffer): string {
  return createHmac('sha256', key).update('mooring key check').digest('hex');
}

export async function isBoundToAKey(db: Database): Promise<boolean> {
  return (await db.installation.count()) > 0;
}

export async function isBoundTo(db: Database, key: Buffer): Promise<boolean> {
  return (await db.installation.count({ where: { keyCheck: keyCheckOf(key) } })) > 0;
}

/** Ties a new database to a key, and tells whether the database's key is this one. */
export async function bindKey(db: Database, key: Buffer): Promise<boolean> {
  await db.installation.createMany({ data: { keyCheck: keyCheckOf(key) }, skipDuplicates: true });
  return isBoundTo(db, key);
}
