import fs from 'node:fs';
import path from 'node:path';

const MAX_SOCKET_PATH_BYTES = 100;

interface ShortPath {
  folder: string;
  /** A folder that holds the link, if one was needed. To be removed after use. */
  temporary?: string;
}

/** A way to `folder` that is short enough for a socket in it: itself, or else a link. */
export function shortPathTo(folder: string, socketName: string): ShortPath {
  if (Buffer.byteLength(path.join(folder, socketName)) <= MAX_SOCKET_PATH_BYTES) return { folder };
  const temporary = fs.mkdtempSync('/var/tmp/mooring-socket-');
  const link = path.join(temporary, 'link');
  fs.symlinkSync(folder, link);
  return { folder: link, temporary };
}
