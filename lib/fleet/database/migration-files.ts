import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { packageRoot } from '@/lib/fleet/package-root';

export interface Migration {
  name: string;
  sql: string;
  checksum: string;
}

/** This release's migrations, oldest first. */
export function readMigrations(): Migration[] {
  const folder = path.join(packageRoot(), 'prisma/migrations');
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name)
    .sort()
    .map((name) => {
      const file = path.join(folder, name, 'migration.sql');
      // A checkout that converts line endings must give the same checksum.
      const sql = readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
      return { name, sql, checksum: createHash('sha256').update(sql).digest('hex') };
    });
}
