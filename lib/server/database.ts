import { existsSync } from 'node:fs';
import { clusterIn, keyFileIn, lockFileIn, prepareDataFolder } from './data-folder';
import { lockOrMeet } from './folder-lock';
import { type Lifetime, startParts } from './lifetime';
import { startPostgres } from './postgres/embedded';
import { externalDatabaseUrl } from './settings';

/** Starts the embedded database unless there is an external one, and gives its URL. */
export async function startDatabase(
  lifetime: Lifetime,
  folder: string,
  external: string | undefined,
): Promise<string> {
  if (external) return external;
  const postgres = await startPostgres(clusterIn(folder));
  lifetime.defer(postgres.stop);
  void postgres.crashed.then((output) =>
    lifetime.fail(new Error(`PostgreSQL stopped unexpectedly. Its last words:\n${output}`)),
  );
  return postgres.url;
}

/** Without this, a mistyped folder would be given a database and treated as if all were well. */
export function refuseUnusedFolder(folder: string): void {
  const signs = [clusterIn(folder), keyFileIn(folder), lockFileIn(folder)];
  if (externalDatabaseUrl() || signs.some((file) => existsSync(file))) return;
  throw new Error(`Found no Mooring data in ${folder}. Check --data-dir, and run as its owner.`);
}

interface FolderDatabase {
  databaseUrl: string;
  /** Whether a server is running on it, which has then migrated it. */
  inUse: boolean;
  /** That server's address. */
  url?: string;
}

/** Does some work on a data folder's database: the running server's, or one started for it. */
export function withFolderDatabase<Result>(
  folder: string,
  work: (found: FolderDatabase) => Promise<Result>,
): Promise<Result> {
  return startParts(async (lifetime) => {
    prepareDataFolder(folder);
    const outcome = await lockOrMeet(folder, 'command', (holder) => !!holder.databaseUrl);
    if ('holder' in outcome) return work({ databaseUrl: '', ...outcome.holder, inUse: true });

    lifetime.defer(outcome.lock.release);
    const external = externalDatabaseUrl();
    if (!external && existsSync(keyFileIn(folder)) && !existsSync(clusterIn(folder))) {
      throw new Error(`${folder} belongs to a server with an external database. Set DATABASE_URL.`);
    }
    const databaseUrl = await startDatabase(lifetime, folder, external);
    const result = await work({ databaseUrl, inUse: false });
    await lifetime.stop();
    return result;
  });
}
