import type { AccessProperties } from '@/lib/engine/system/files/access';
import { formatMode, parseMode } from '@/lib/engine/system/files/mode';

export interface DirectoryProperties extends AccessProperties {
  path: string;
  source?: string;
  fileMode?: string | number;
  recurse?: boolean;
  exclude?: string[];
  _purge?: boolean;
  _exist?: boolean;
}

/** Where one octal mode serves files and folders, whoever may read a folder may also enter it. */
export function folderAccess(properties: DirectoryProperties): AccessProperties {
  const { mode, owner, group, recurse, fileMode } = properties;
  const servesBoth = mode !== undefined && recurse && fileMode === undefined;
  if (!servesBoth || !/^\d+$/.test(parseMode(mode).text)) return { mode, owner, group };
  const bits = parseMode(mode).applyTo(0, true);
  return { mode: formatMode(bits | ((bits & 0o444) >> 2)), owner, group };
}
