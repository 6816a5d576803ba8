import { LRUCache } from 'lru-cache';
import { pathsFault } from '@/lib/engine/protocol/staged-paths';
import type { Transaction } from '@/lib/fleet/database/client';
import { FleetError, nameSome } from '@/lib/fleet/errors';
import type { AssetFile } from '@/lib/fleet/shapes/assets';
import { hashOf } from '@/lib/fleet/storage/contents';
import { storable } from '@/lib/fleet/storage/text';

const byPath = (left: AssetFile, right: AssetFile) => (left.path < right.path ? -1 : 1);

/** Sorted, with one spelling for each path, and known to be uploaded. */
export async function admitFiles(tx: Transaction, given: AssetFile[]): Promise<AssetFile[]> {
  const files = given.map(({ path, sha256, size, executable }) => {
    const spelt = storable(path)
      .replaceAll('\\', '/')
      .replace(/^(\.\/)+/, '');
    return { path: spelt, sha256, size, executable };
  });
  const fault = pathsFault(files.map(({ path }) => path));
  if (fault) throw new FleetError('invalid', fault);

  // Shared, so that they are not pruned before the set holds them.
  const stored = await tx.$queryRaw<{ sha256: string; size: bigint }[]>`
    SELECT sha256, size FROM "AssetContent"
    WHERE complete AND sha256 = ANY(${files.map(({ sha256 }) => sha256)}) FOR KEY SHARE`;
  const sizes = new Map(stored.map(({ sha256, size }) => [sha256, Number(size)]));
  const absent = files.filter(({ sha256, size }) => sizes.get(sha256) !== size);
  if (absent.length > 0) {
    const paths = nameSome(absent.map(({ path }) => path));
    throw new FleetError('invalid', `These files have not been uploaded in full: ${paths}.`);
  }
  return files.sort(byPath);
}

/** Stores admitted files as a set, and returns its name. No files are no set. */
export async function storeSet(tx: Transaction, files: AssetFile[]): Promise<string | null> {
  if (files.length === 0) return null;
  const set = hashOf(files);
  await tx.assetFile.createMany({
    data: files.map(({ path, sha256, executable }) => ({ set, path, sha256, executable })),
    skipDuplicates: true,
  });
  return set;
}

const CACHED_FILES = 200_000;

// Sets never change, and every check of every host needs its own.
const cache = new LRUCache<string, AssetFile[]>({
  maxSize: CACHED_FILES,
  sizeCalculation: (files) => files.length + 1,
});

export async function loadSet(tx: Transaction, set: string | null): Promise<AssetFile[]> {
  if (set === null) return [];
  const cached = cache.get(set);
  if (cached) return cached;
  const files = await tx.$queryRaw<AssetFile[]>`
    SELECT f.path, f.sha256, c.size::float8 AS size, f.executable
    FROM "AssetFile" f JOIN "AssetContent" c USING (sha256) WHERE f.set = ${set}`;
  if (files.length > 0) cache.set(set, files.sort(byPath));
  return files;
}

export async function dropSetIfUnused(tx: Transaction, set: string): Promise<void> {
  const where = { assetSet: set };
  if ((await tx.bundle.count({ where })) + (await tx.revision.count({ where })) > 0) return;
  await tx.assetFile.deleteMany({ where: { set } });
}
