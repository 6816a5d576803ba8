import { readFileSync, type Stats } from 'node:fs';

const WRITABLE_BY_OTHERS = 0o022;

/** Root and the engine's own account can gain nothing by misleading the engine. */
function isTrusted(uid: number): boolean {
  return uid === 0 || uid === process.geteuid?.();
}

/** The other user who could have put this link here, if there is one. */
export function linkPlanter(link: Stats, folder: Stats): number | undefined {
  return [link.uid, folder.uid].find((uid) => !isTrusted(uid));
}

function kernelGuardsHardLinks(): boolean {
  try {
    return readFileSync('/proc/sys/fs/protected_hardlinks', 'utf8').trim() === '1';
  } catch {
    return false;
  }
}

/** Whether this could be somebody else's file, hard-linked into a folder that a user can write. */
export function mayBePlantedHardLink(file: Stats, folder: Stats): boolean {
  if (!file.isFile() || file.nlink < 2 || process.platform === 'win32') return false;
  const isShared = (folder.mode & WRITABLE_BY_OTHERS) !== 0;
  const isForeign = !isTrusted(folder.uid) && folder.uid !== file.uid;
  return (isShared || isForeign) && !kernelGuardsHardLinks();
}
