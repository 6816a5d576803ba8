import { existsSync } from 'node:fs';
import path from 'node:path';
import { neededBy } from '@/lib/engine/authoring';
import { readTextFile, STDIN } from './files';
import { filesAt, type TreeFile } from './tree';

/**
 * The files that a document names, and those under `extra`, all relative to the document. One that
 * is named but missing is left for the server to report, which knows its line.
 */
export async function findAssets(file: string, document: string, extra: string[] = []) {
  const base = file === STDIN ? '.' : path.dirname(file);
  const exists = (asset: string) => existsSync(path.join(base, asset));
  const readIncluded = async (asset: string) =>
    exists(asset) ? readTextFile(path.join(base, asset)) : undefined;

  const named = (await neededBy(document, readIncluded)).assets.filter(exists);
  const starts = [
    ...named,
    ...extra.map((given) => path.relative(base, path.resolve(base, given))),
  ];
  const found = starts.flatMap((start) => filesAt(base, start));
  return [...new Map<string, TreeFile>(found.map((each) => [each.path, each])).values()];
}
