import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import type { Observation, ReadContext } from '@/lib/engine/resources/builtin';
import { argumentList } from '@/lib/engine/system/split-words';
import type { PackageProperties } from './definition';
import { detectManager } from './detect';
import type { InstalledPackage } from './manager';
import { LATEST, matchesVersion } from './versions';

/** The version in a package file, once it is sure that the file is the declared package. */
export async function versionInFile(
  file: string,
  { name, version = LATEST }: PackageProperties,
  context: ReadContext,
): Promise<string> {
  const found = await detectManager().describeFile(file, context);
  if (found.name.toLowerCase() !== name.replace(/:.*/, '').toLowerCase()) {
    throw new Error(`The source is the package "${found.name}", not "${name}".`);
  }
  if (version !== LATEST && !matchesVersion(version, found.version)) {
    throw new Error(`The source holds version ${found.version} of ${name}, not ${version}.`);
  }
  return found.version;
}

async function findPresent(declared: PackageProperties, context: ReadContext) {
  const { name, version, source, held, _purge, _exist = true } = declared;
  const manager = detectManager();
  const found = await manager.find(name, context);
  if (!_exist) return found.filter(({ condition }) => _purge || condition !== 'leftovers');

  const installed = found.filter(({ condition }) => condition === 'installed');
  if (installed.length > 0) return installed;
  if (found.some(({ condition }) => condition === 'broken')) {
    context.note(`${name} is only half installed.`);
  }
  if ((version ?? source ?? held) !== undefined) return [];
  const provider = await manager.findProvider(name, context);
  if (provider) context.note(`${name} is provided by ${provider.name}.`);
  return provider ? [provider] : [];
}

/** The version that the host should have, or undefined when what it has will do. */
async function missingVersion(
  declared: PackageProperties,
  present: InstalledPackage[],
  context: ReadContext,
  peers: PackageProperties[],
): Promise<string | undefined> {
  const { name, version, source } = declared;
  const has = (wanted: string) => present.some((found) => matchesVersion(wanted, found.version));
  if (version !== LATEST) return version === undefined || has(version) ? undefined : version;
  if (source !== undefined) {
    if (!existsSync(source)) throw new Error(`The source ${source} does not exist.`);
    const inFile = await versionInFile(source, declared, context);
    return has(inFile) ? undefined : inFile;
  }
  const others = peers.filter((peer) => peer.version === LATEST && peer.source === undefined);
  return detectManager().findUpgrade(
    name,
    others.map((peer) => peer.name),
    context,
  );
}

export async function observePackage(
  declared: PackageProperties,
  context: ReadContext,
  peers: PackageProperties[],
): Promise<Observation> {
  const { name, version, source, held, _exist = true } = declared;
  argumentList(declared.arguments);
  if (source !== undefined && !isAbsolute(source)) {
    throw new Error(`The source "${source}" must be an absolute path on the host.`);
  }
  const desired = {
    _exist,
    ...(version !== undefined && { version }),
    ...(held !== undefined && { held }),
  };
  const present = await findPresent(declared, context);
  const newest = present.at(-1);
  if (!newest) return { desired, actual: { _exist: false } };

  const missing = _exist ? await missingVersion(declared, present, context, peers) : undefined;
  const isAcceptable = _exist && version !== undefined && missing === undefined;
  return {
    desired: { ...desired, ...(missing !== undefined && { version: missing }) },
    actual: {
      _exist: true,
      version: isAcceptable ? version : newest.version,
      ...(held !== undefined && { held: await detectManager().isHeld(name, context) }),
    },
  };
}
