import fs from 'node:fs';
import path from 'node:path';
import { codeOf, messageOf } from '@/lib/engine/text/errors';

export const clusterIn = (folder: string) => path.join(folder, 'postgres');
export const keyFileIn = (folder: string) => path.join(folder, 'secret.key');
/** Holds the new key while the old one is being replaced. */
export const nextKeyFileIn = (folder: string) => `${keyFileIn(folder)}.next`;
export const lockFileIn = (folder: string) => path.join(folder, 'lock');

/** Creates the data folder if need be, and closes it to other users. */
export function prepareDataFolder(folder: string): void {
  try {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.accessSync(folder, fs.constants.R_OK | fs.constants.W_OK | fs.constants.X_OK);
    const names = fs.readdirSync(folder).filter((name) => name !== 'lost+found');
    const isOurs =
      names.length === 0 || fs.existsSync(keyFileIn(folder)) || fs.existsSync(clusterIn(folder));
    const { mode } = fs.statSync(folder);
    // Changing the mode of a folder such as /tmp or /srv would break whatever else lives there.
    if (!isOurs && mode & 0o077) {
      throw new Error('it holds other files and is open to other users. Choose an empty folder');
    }
    if (mode & 0o077) fs.chmodSync(folder, 0o700);
  } catch (error) {
    throw new Error(`Cannot use ${folder} as the data folder: ${explain(error)}.`);
  }
}

function explain(error: unknown): string {
  const code = codeOf(error);
  if (code === 'EACCES' || code === 'EPERM') return 'permission denied. Run as its owner';
  if (code === 'EEXIST' || code === 'ENOTDIR') return 'a file is in the way';
  return messageOf(error);
}

/**
 * Writes a file that only the folder's owner can read, and that appears whole or not at all.
 * Fails with EEXIST if there is one already, unless `replace`.
 */
export function writePrivateFile(file: string, content: string, { replace = false } = {}): void {
  const draft = `${file}.${process.pid}`;
  try {
    fs.rmSync(draft, { force: true });
    fs.writeFileSync(draft, content, { mode: 0o600, flag: 'wx', flush: true });
    if (process.geteuid?.() === 0) {
      const { uid, gid } = fs.statSync(path.dirname(file));
      fs.lchownSync(draft, uid, gid);
    }
    if (replace) fs.renameSync(draft, file);
    else fs.linkSync(draft, file);
    syncFolder(path.dirname(file));
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** A new file's name survives a power cut only once its folder has reached the disk. */
function syncFolder(folder: string): void {
  const descriptor = fs.openSync(folder, 'r');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
