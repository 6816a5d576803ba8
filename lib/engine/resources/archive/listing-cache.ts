import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { writePrivateJson } from '@/lib/engine/system/files/private-store';
import type { Tree, TreeItem } from '@/lib/engine/system/files/tree/tree';

const MAX_LISTINGS = 100;

const folderOf = ({ stateDirectory }: ReadContext) => join(stateDirectory, 'archives');

/** A listing that an apply left, so that checks need not download or unpack the archive again. */
export function cachedListing(key: string, context: ReadContext): Tree | undefined {
  try {
    const text = readFileSync(join(folderOf(context), `${key}.json`), 'utf8');
    return new Map(JSON.parse(text) as [string, TreeItem][]);
  } catch {
    return undefined;
  }
}

export function cacheListing(key: string, tree: Tree, context: ReadContext): void {
  const folder = folderOf(context);
  writePrivateJson(join(folder, `${key}.json`), [...tree]);
  const newestFirst = readdirSync(folder)
    .map((name) => join(folder, name))
    .sort((left, right) => statSync(right).mtimeMs - statSync(left).mtimeMs);
  for (const path of newestFirst.slice(MAX_LISTINGS)) rmSync(path, { force: true });
}
