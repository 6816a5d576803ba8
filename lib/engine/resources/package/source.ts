import type { ReadContext } from '@/lib/engine/resources/builtin';
import { withSourceFile } from '@/lib/engine/system/files/source';
import type { PackageProperties } from './definition';
import { detectManager } from './detect';
import { LATEST, matchesVersion } from './versions';

/** Hands `use` the package's file on this host, once sure that it holds the declared package. */
export function withPackageFile<Result>(
  source: string,
  { name, version = LATEST, checksum }: PackageProperties,
  context: ReadContext,
  use: (file: string, version: string) => Promise<Result>,
): Promise<Result> {
  return withSourceFile({ source, checksum }, context, async (file) => {
    const found = await (await detectManager(context)).describeFile(file, context);
    if (found.name.toLowerCase() !== name.replace(/:.*/, '').toLowerCase()) {
      throw new Error(`The source is the package "${found.name}", not "${name}".`);
    }
    if (version !== LATEST && !matchesVersion(version, found.version)) {
      throw new Error(`The source holds version ${found.version} of ${name}, not ${version}.`);
    }
    return use(file, found.version);
  });
}
