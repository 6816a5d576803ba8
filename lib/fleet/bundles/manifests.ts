import { posix } from 'node:path';
import { builtinDefinitions, isManifestName, summariseManifest } from '@/lib/engine/authoring';
import { messageOf } from '@/lib/engine/text/errors';
import { readText } from '@/lib/fleet/assets/contents';
import type { Transaction } from '@/lib/fleet/database/client';
import { FleetError } from '@/lib/fleet/errors';
import type { AssetFile } from '@/lib/fleet/shapes/assets';
import { isSameType, type BundledResource } from './choose';

/** What a bundle's manifests declare, and its files with the programs that they name executable. */
export async function readManifests(tx: Transaction, files: AssetFile[]) {
  const resources: BundledResource[] = [];
  const programPaths = new Set<string>();
  for (const file of files.filter(({ path }) => isManifestName(path))) {
    const text = await readText(tx, file);
    const summaries = await summariseManifest(file.path, text).catch((error: unknown) => {
      throw new FleetError('invalid', messageOf(error));
    });
    const folder = posix.dirname(file.path);
    for (const { programs, ...resource } of summaries) {
      if (builtinDefinitions().some(({ type }) => isSameType(type, resource.type))) {
        throw new FleetError('invalid', `${file.path}: ${resource.type} is built in.`);
      }
      resources.push({ ...resource, folder });
      for (const program of programs) programPaths.add(posix.join(folder, program));
    }
  }
  if (resources.length === 0) {
    const message = 'The bundle has no resource manifest, such as "name.dsc.resource.json".';
    throw new FleetError('invalid', message);
  }
  // A browser, and Windows, cannot tell which files are executable.
  const withModes = files.map((file) => ({
    ...file,
    executable: file.executable || programPaths.has(file.path),
  }));
  return { resources, files: withModes };
}
