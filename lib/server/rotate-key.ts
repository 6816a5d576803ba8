import { withDatabase } from '@/lib/fleet/database/client';
import { migrate } from '@/lib/fleet/database/migrate';
import { rekey } from '@/lib/fleet/database/rekey';
import { nextKeyFileIn } from './data-folder';
import { refuseUnusedFolder, withFolderDatabase } from './database';
import { adoptNextKey, loadSecretKey, newKey, readKeyFile, storeKey } from './secret-key';
import { resolveDataDirectory, variable } from './settings';

interface Options {
  dataDirectory?: string;
  /** Holds the key to change to. Without it, one is generated. */
  newKeyFile?: string;
}

/** Encrypts all stored secrets with a new key. However it is interrupted, one of the keys works. */
export async function rotateKey({ dataDirectory, newKeyFile }: Options) {
  const folder = resolveDataDirectory(dataDirectory);
  refuseUnusedFolder(folder);
  const isInFolder = !variable('MOORING_SECRET_KEY');
  if (!isInFolder && !newKeyFile) {
    throw new Error(
      'The key comes from MOORING_SECRET_KEY, so give the new one with --new-key-file.',
    );
  }
  const next = newKeyFile ? readKeyFile(newKeyFile) : newKey();

  return withFolderDatabase(folder, async ({ databaseUrl, inUse }) => {
    if (inUse) throw new Error(`A server is running on ${folder}. Stop it first.`);
    await migrate(databaseUrl);
    const current = await loadSecretKey(folder, databaseUrl, { mayCreate: false });
    if (next.equals(current)) throw new Error('The new key is the one already in use.');

    return withDatabase(databaseUrl, async (db) => {
      const values = await rekey(db, current, next, () => {
        if (isInFolder) storeKey(nextKeyFileIn(folder), next, { replace: true });
      });
      await adoptNextKey(db, folder);
      return { values, folder, isInFolder };
    });
  });
}
