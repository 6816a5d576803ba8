import { randomBytes } from 'node:crypto';
import { fstatSync, mkdirSync, renameSync, rmdirSync, symlinkSync, unlinkSync } from 'node:fs';
import { extname } from 'node:path';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { type Access, applyAccess } from './access';
import { Entry } from './entry';
import { storedTarget } from './links';
import { DEFAULT_FOLDER_MODE, SET_ID_BITS } from './mode';

/** Hidden, so that `conf.d/*` passes it by, and with the extension that validators look for. */
export function temporaryName(name: string): string {
  return `.mooring-${randomBytes(8).toString('hex')}${extname(name).slice(0, 16)}`;
}

export async function setAccess(entry: Entry, access: Access, context: ReadContext): Promise<void> {
  context.signal.throwIfAborted();
  if (Object.keys(access).length === 0 || process.platform === 'win32') return;
  await entry.opened((descriptor) => applyAccess(descriptor, access));
}

/** The folder is private until it has its owner and mode. */
export async function makeFolder(place: Entry, access: Access, context: ReadContext) {
  context.signal.throwIfAborted();
  mkdirSync(place.address, { mode: 0o700 });
  if (process.platform === 'win32') return;
  const made = place.again();
  made.expect('folder');
  await made.opened((descriptor) => {
    const inherited = fstatSync(descriptor).mode & SET_ID_BITS;
    applyAccess(descriptor, { ...access, mode: access.mode ?? DEFAULT_FOLDER_MODE | inherited });
  });
}

/** Replaces a link or a file in one step, so that the path never leads nowhere. */
export async function makeLink(place: Entry, target: string, context: ReadContext): Promise<void> {
  context.signal.throwIfAborted();
  const temporary = place.folder.addressOf(temporaryName(''));
  symlinkSync(storedTarget(place, target, context), temporary);
  try {
    renameSync(temporary, place.address);
  } catch (error) {
    unlinkSync(temporary);
    throw error;
  }
}

/** Removes a file, a link or an empty folder. */
export async function remove(entry: Entry, context: ReadContext): Promise<void> {
  context.signal.throwIfAborted();
  if (entry.kind === 'folder') rmdirSync(entry.address);
  else unlinkSync(entry.address);
}

/** Follows no link, and stops at another file system. */
export async function removeTree(entry: Entry, context: ReadContext): Promise<void> {
  if (entry.name === '.') throw new Error(`Refusing to remove ${entry.path}.`);
  if (entry.kind === 'folder') {
    await entry.inside(async (folder) => {
      if (folder.stats.dev !== entry.folder.stats.dev) {
        throw new Error(`Refusing to remove ${entry.path}, where a file system is mounted.`);
      }
      for (const name of folder.names()) await removeTree(new Entry(folder, name), context);
    });
  }
  if (entry.stats) await remove(entry, context);
}
