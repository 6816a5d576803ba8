import { LRUCache } from 'lru-cache';
import { neededBy, type Needs } from '@/lib/engine/authoring';
import type { LoadedRevision } from '@/lib/fleet/configurations/analysis';
import type { Transaction } from '@/lib/fleet/database/client';
import { FleetError, nameSome } from '@/lib/fleet/errors';
import type { AssetFile } from '@/lib/fleet/shapes/assets';
import { readText } from './contents';
import { admitFiles, loadSet, storeSet } from './sets';

function needsWith(tx: Transaction, document: string, files: AssetFile[]): Promise<Needs> {
  return neededBy(document, async (path) => {
    const file = files.find((each) => each.path === path);
    return file && readText(tx, file);
  });
}

/** Every file, and every folder above one. */
function pathsIn(files: AssetFile[]): Set<string> {
  return new Set(
    files.flatMap(({ path }) => [
      '.',
      ...path.split('/').map((_, index, parts) => parts.slice(0, index + 1).join('/')),
    ]),
  );
}

/** The set for a new revision: the given files, or else those of the revision before it. */
export async function assetSetFor(
  tx: Transaction,
  document: string,
  given: AssetFile[] | undefined,
  previousSet: string | null,
): Promise<string | null> {
  const files = given ? await admitFiles(tx, given) : await loadSet(tx, previousSet);
  const present = pathsIn(files);
  const { assets } = await needsWith(tx, document, files);
  const missingAssets = assets.filter((path) => !present.has(path));
  if (missingAssets.length > 0) {
    const message = `The document names files that are not among its assets: ${nameSome(missingAssets)}.`;
    throw new FleetError('invalid', message, { missingAssets });
  }
  return given ? storeSet(tx, files) : previousSet;
}

const cache = new LRUCache<string, Needs>({ max: 1000 });

export async function needsOf(tx: Transaction, revision: LoadedRevision): Promise<Needs> {
  const { hash, document, assetSet } = revision;
  const needs = cache.get(hash) ?? (await needsWith(tx, document, await loadSet(tx, assetSet)));
  cache.set(hash, needs);
  return needs;
}
