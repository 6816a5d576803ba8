import { existsSync } from 'node:fs';
import { migrate } from '@/lib/fleet/database/migrate';
import { clusterIn, keyFileIn, prepareDataFolder } from './data-folder';
import { lockOrMeet } from './folder-lock';
import { type Lifetime, startParts } from './lifetime';
import { startPostgres } from './postgres/embedded';
import { externalDatabaseUrl } from './settings';

/** Starts the embedded database unless there is an external one, migrates it, and gives its URL. */
export async function startDatabase(
  lifetime: Lifetime,
  folder: string,
  external: string | undefined,
): Promise<string> {
  let url = external;
  if (!url) {
    const postgres = await startPostgres(clusterIn(folder));
    lifetime.defer(postgres.stop);
    void postgres.crashed.then((output) =>
      lifetime.fail(new Error(`PostgreSQL stopped unexpectedly. Its last words:\n${output}`)),
    );
    url = postgres.url;
  }
  await migrate(url);
  return url;
}

/** Does some work on a data folder's database: the running server's, or one started for it. */
export function withFolderDatabase<Result>(
  folder: string,
  work: (found: { databaseUrl: string; url?: string }) => Promise<Result>,
): Promise<Result> {
  return startParts(async (lifetime) => {
    prepareDataFolder(folder);
    const outcome = await lockOrMeet(folder, 'command', (holder) => !!holder.databaseUrl);
    if ('holder' in outcome) return work({ databaseUrl: '', ...outcome.holder });

    lifetime.defer(outcome.lock.release);
    const external = externalDatabaseUrl();
    if (!external && existsSync(keyFileIn(folder)) && !existsSync(clusterIn(folder))) {
      throw new Error(`${folder} belongs to a server with an external database. Set DATABASE_URL.`);
    }
    const result = await work({ databaseUrl: await startDatabase(lifetime, folder, external) });
    await lifetime.stop();
    return result;
  });
}
