import { once } from 'node:events';
import fs from 'node:fs';
import { messageOf } from '@/lib/engine/text/errors';
import { dumpDatabase } from '@/lib/fleet/database/backup/dump';
import type { Manifest } from '@/lib/fleet/database/backup/format';
import { loadDatabase } from '@/lib/fleet/database/backup/load';
import { readManifest } from '@/lib/fleet/database/backup/read';
import { keyCheckOf } from '@/lib/fleet/database/key-check';
import { keyFileIn } from './data-folder';
import { refuseUnusedFolder, withFolderDatabase } from './database';
import { findKey, readKeyFile, storeKey } from './secret-key';
import { resolveDataDirectory } from './settings';

interface Options {
  file: string;
  dataDirectory?: string;
}

async function openDraft(draft: string, file: string): Promise<fs.WriteStream> {
  if (fs.existsSync(file)) throw new Error(`${file} exists already. Choose another name.`);
  const output = fs.createWriteStream(draft, { flags: 'wx', mode: 0o600, flush: true });
  try {
    await once(output, 'open');
    return output;
  } catch (error) {
    throw new Error(`Cannot write ${file}: ${messageOf(error)}.`);
  }
}

/**
 * Writes a backup, whether or not the server is running. It migrates nothing, so a new release can
 * back up an old one's data. A key file in the data folder goes along unless `key` is false.
 */
export async function backUp({ file, dataDirectory, key = true }: Options & { key?: boolean }) {
  const folder = resolveDataDirectory(dataDirectory);
  refuseUnusedFolder(folder);
  let holdsKey = false;
  function keyFor(keyCheck: string | null) {
    const found = key ? findKey(folder) : undefined;
    holdsKey = found?.source === keyFileIn(folder) && keyCheckOf(found.key) === keyCheck;
    return holdsKey ? found?.key : undefined;
  }

  const draft = `${file}.${process.pid}.partial`;
  const output = await openDraft(draft, file);
  try {
    const { rows } = await withFolderDatabase(folder, ({ databaseUrl }) =>
      dumpDatabase(databaseUrl, output, keyFor),
    );
    fs.renameSync(draft, file);
    return { rows, holdsKey };
  } finally {
    output.destroy();
    fs.rmSync(draft, { force: true });
  }
}

function keyBrought({ key }: Manifest, keyFile?: string) {
  if (keyFile) return { key: readKeyFile(keyFile), source: keyFile };
  return key ? { key: Buffer.from(key, 'base64'), source: 'the backup' } : undefined;
}

/** The key to put in the data folder, unless the server will find the right one without that. */
function keyToStore(manifest: Manifest, folder: string, keyFile?: string): Buffer | undefined {
  if (manifest.keyCheck === null) return undefined;
  const present = findKey(folder);
  const chosen = present ?? keyBrought(manifest, keyFile);
  if (!chosen) {
    throw new Error(
      'This backup holds no encryption key. Give it with --key-file or MOORING_SECRET_KEY.',
    );
  }
  if (keyCheckOf(chosen.key) !== manifest.keyCheck) {
    const advice = present?.source === keyFileIn(folder) ? ' Restore into a new data folder.' : '';
    throw new Error(`The encryption key in ${chosen.source} does not match this backup.${advice}`);
  }
  return present ? undefined : chosen.key;
}

/** Fills a new data folder, or the empty database at DATABASE_URL, from a backup. */
export async function restore({ file, dataDirectory, keyFile }: Options & { keyFile?: string }) {
  const folder = resolveDataDirectory(dataDirectory);
  const manifest = await readManifest(file);
  const key = keyToStore(manifest, folder, keyFile);
  return withFolderDatabase(folder, async ({ databaseUrl, inUse }) => {
    if (inUse) throw new Error(`A server is running on ${folder}. Restore into a new data folder.`);
    const { rows } = await loadDatabase(databaseUrl, file);
    if (key) storeKey(keyFileIn(folder), key);
    return { rows, folder, createdAt: manifest.createdAt };
  });
}
