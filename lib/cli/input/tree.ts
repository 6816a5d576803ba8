import { readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import path from 'node:path';
import { cannotRead } from './files';

export interface TreeFile {
  /** From the base folder, with forward slashes. */
  path: string;
  file: string;
  executable: boolean;
}

function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

function inspect(file: string): { real: string; stats: Stats } {
  try {
    return { real: realpathSync(file), stats: statSync(file) };
  } catch (error) {
    throw cannotRead(file, error);
  }
}

/**
 * The file at `start`, or all the files under it. Nothing outside `base` is listed, so that a link
 * in a repository cannot have a pipeline upload its own credentials.
 */
export function filesAt(base: string, start = '.'): TreeFile[] {
  const realBase = inspect(base).real;

  function walk(relative: string, ancestors: string[]): TreeFile[] {
    const file = path.join(base, relative);
    const { real, stats } = inspect(file);
    if (!isInside(realBase, real))
      throw new Error(`${file} leads outside ${realBase}. Copy it in.`);
    if (stats.isFile()) return [{ path: relative, file, executable: (stats.mode & 0o100) !== 0 }];
    if (!stats.isDirectory()) throw new Error(`${file} is neither a file nor a folder.`);
    if (ancestors.includes(real)) throw new Error(`${file} is a link to a folder that holds it.`);
    return readdirSync(file)
      .filter((name) => name !== '.git')
      .sort()
      .flatMap((name) => walk(path.posix.join(relative, name), [...ancestors, real]));
  }

  return walk(path.posix.normalize(start.replaceAll(path.sep, '/')), []);
}
