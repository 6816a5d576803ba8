import { readdir, readFile } from 'node:fs/promises';
import { codeOf } from '@/lib/engine/text/errors';

/** The text of a system file, or undefined where there is none. */
export async function readOptional(path: string): Promise<string | undefined> {
  try {
    return await readFile(path, 'utf8');
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** The names in a system folder that this host may not have. */
export function listOptional(folder: string): Promise<string[]> {
  return readdir(folder).catch(() => []);
}
