import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import type { Observation, ReadContext } from '@/lib/engine/resources/builtin';
import { argumentList } from '@/lib/engine/system/split-words';
import type { PackageProperties } from './definition';
import { detectManager } from './detect';
import { type InstalledPackage, isHeld } from './manager';
import { withPackageFile } from './source';
import { LATEST, matchesVersion } from './versions';

async function findPresent(declared: PackageProperties, context: ReadContext) {
  const { name, _purge, _exist = true } = declared;
  const found = await (await detectManager(context)).find(name, context);
  if (!_exist) return found.filter(({ condition }) => _purge || condition !== 'leftovers');
  if (found.some(({ condition }) => condition === 'broken')) {
    context.note(`${name} is only half installed.`);
  }
  return found.filter(({ condition }) => condition === 'installed');
}

/** A virtual name, such as `awk`, is met by whichever package provides it. */
async function isProvided(declared: PackageProperties, context: ReadContext): Promise<boolean> {
  const { name, version, source, held, _exist = true } = declared;
  if (!_exist || (version ?? source ?? held) !== undefined) return false;
  const provider = await (await detectManager(context)).findProvider(name, context);
  if (provider) context.note(`${name} is provided by ${provider}.`);
  return provider !== undefined;
}

/** Not a download, nor a file that was cleared away after its installation. */
function isAtHand(source: string): boolean {
  return isAbsolute(source) ? existsSync(source) : !source.includes('://');
}

/** The version that the host should have, or undefined when what it has will do. */
async function missingVersion(
  declared: PackageProperties,
  present: InstalledPackage[],
  context: ReadContext,
  peers: PackageProperties[],
): Promise<string | undefined> {
  const { name, version, source } = declared;
  const unlessPresent = (wanted: string) =>
    present.some((found) => matchesVersion(wanted, found.version)) ? undefined : wanted;

  if (version !== undefined && version !== LATEST) return unlessPresent(version);
  if (source !== undefined && (version === LATEST || isAtHand(source))) {
    return withPackageFile(source, declared, context, async (_file, inFile) =>
      unlessPresent(inFile),
    );
  }
  if (version === undefined) return undefined;
  const others = peers.filter((peer) => peer.version === LATEST).map((peer) => peer.name);
  return (await detectManager(context)).findUpgrade(name, others, context);
}

export async function observePackage(
  declared: PackageProperties,
  context: ReadContext,
  peers: PackageProperties[],
): Promise<Observation> {
  const { name, version, held, _exist = true } = declared;
  // So that a check already reports faulty arguments.
  argumentList(declared.arguments);
  const desired = {
    _exist,
    ...(version !== undefined && { version }),
    ...(held !== undefined && { held }),
  };
  const present = await findPresent(declared, context);
  const newest = present.at(-1);
  if (!newest) return { desired, actual: { _exist: await isProvided(declared, context) } };

  const missing = _exist ? await missingVersion(declared, present, context, peers) : undefined;
  const isAcceptable = _exist && version !== undefined && missing === undefined;
  const manager = await detectManager(context);
  return {
    desired: { ...desired, ...(missing !== undefined && { version: missing }) },
    actual: {
      _exist: true,
      version: isAcceptable ? version : newest.version,
      ...(held !== undefined && { held: await isHeld(manager, name, context) }),
    },
  };
}
