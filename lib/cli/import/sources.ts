import { readdir, realpath, stat } from 'node:fs/promises';
import { dirname, join, resolve, sep } from 'node:path';
import { cannotRead, nameOfFile, readBytes } from '@/lib/cli/input/files';
import { type ClassicImportRequest, importClassic } from '@/lib/importers/classic/import-classic';
import type { ClassicImport } from '@/lib/importers/classic/result';
import { fitsWanted, type SourceFile } from '@/lib/importers/classic/source-files';

/** A file that a script reads may name another. */
const MOST_ROUNDS = 10;

export async function readSource(path: string): Promise<SourceFile> {
  try {
    return { name: nameOfFile(path), bytes: await readBytes(path) };
  } catch (error) {
    throw cannotRead(path, error);
  }
}

/** A script may read only plain files in or below the folder of a file that was named. */
async function mayRead(path: string, folders: string[]): Promise<boolean> {
  const real = await realpath(path).catch(() => undefined);
  const isInside = real && folders.some((folder) => real.startsWith(join(folder, sep)));
  return Boolean(isInside) && (await stat(path)).isFile();
}

async function findWanted(wanted: string[], folders: string[]): Promise<string[]> {
  const found = new Set<string>();
  for (const pattern of wanted) {
    const folder = dirname(pattern);
    for (const name of await readdir(folder).catch(() => [])) {
      const path = join(folder, name);
      if (fitsWanted(pattern, path) && (await mayRead(path, folders))) found.add(path);
    }
  }
  return [...found];
}

/** Imports, and again with the files beside a script that it turns out to read. */
export async function importWithCompanions(request: ClassicImportRequest): Promise<ClassicImport> {
  const folders = await Promise.all(
    request.files.map(({ name }) => realpath(dirname(resolve(name)))),
  );
  const companions: SourceFile[] = [];
  for (let round = 1; ; round++) {
    const result = importClassic({ ...request, companions });
    const isNew = (path: string) => !companions.some(({ name }) => name === path);
    const paths = (await findWanted(result.wantedFiles, folders)).filter(isNew);
    if (paths.length === 0 || round === MOST_ROUNDS) return result;
    companions.push(...(await Promise.all(paths.map(readSource))));
  }
}
