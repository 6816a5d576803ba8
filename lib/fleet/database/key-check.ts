import { createHmac } from 'node:crypto';
import type { Database } from './client';

export async function isBoundToAKey(db: Database): Promise<boolean> {
  return (await db.installation.count()) > 0;
}

/** Ties a new database to a key, and tells whether the database's key is this one. */
export async function bindKey(db: Database, key: Buffer): Promise<boolean> {
  const keyCheck = createHmac('sha256', key).update('mooring key check').digest('hex');
  await db.installation.createMany({ data: { keyCheck }, skipDuplicates: true });
  return (await db.installation.count({ where: { keyCheck } })) > 0;
}
