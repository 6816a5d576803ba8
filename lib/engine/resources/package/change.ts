import type { ChangeRequest, ReadContext } from '@/lib/engine/resources/builtin';
import { systemRebootReasons } from '@/lib/engine/system/pending-reboot';
import { assertRoot } from '@/lib/engine/system/privileges';
import { argumentList } from '@/lib/engine/system/split-words';
import type { PackageProperties } from './definition';
import { detectManager } from './detect';
import { type InstallRequest, isHeld, unshared } from './manager';
import { withPackageFile } from './source';

type Request = ChangeRequest<PackageProperties>;

/** Every file has to be at hand at once, so each is fetched inside the one before. */
function withFiles(
  packages: PackageProperties[],
  context: ReadContext,
  use: (requests: InstallRequest[]) => Promise<void>,
): Promise<void> {
  const [first, ...rest] = packages;
  if (!first) return use([]);
  const { name, version, source } = first;
  const goOn = (request: InstallRequest) =>
    withFiles(rest, context, (requests) => use([request, ...requests]));
  if (source === undefined) return goOn({ name, version });
  return withPackageFile(source, first, context, (file) => goOn({ name, file }));
}

/** One transaction. The packages all come or all go, with the same arguments. */
async function transact(packages: PackageProperties[], context: ReadContext): Promise<void> {
  const [first] = packages;
  if (!first) return;
  const manager = await detectManager(context);
  const options = argumentList(first.arguments);
  if (first._exist === false) {
    const names = packages.map(({ name }) => name);
    return manager.remove(names, Boolean(first._purge), options, context);
  }
  return withFiles(packages, context, (requests) => manager.install(requests, options, context));
}

/** Somebody held the package on purpose, so only a document that speaks of holds may lift it. */
async function holdsToLift(packages: PackageProperties[], context: ReadContext) {
  const manager = await detectManager(context);
  const names: string[] = [];
  for (const { name, held } of packages) {
    if (!(await isHeld(manager, name, context))) continue;
    if (held === undefined) {
      throw new Error(`${name} is held on this host. Declare held, true or false, to change it.`);
    }
    names.push(name);
  }
  return names;
}

async function changeHeldPackages(requests: Request[], context: ReadContext): Promise<void> {
  const manager = await detectManager(context);
  const moving = requests
    .filter(({ mend }) => mend.has('_exist') || mend.has('version'))
    .map(({ properties }) => properties);
  const lifted = await holdsToLift(moving, context);

  for (const name of lifted) await manager.setHeld(name, false, context);
  try {
    await transact(moving, context);
  } catch (error) {
    for (const name of lifted) await manager.setHeld(name, true, context);
    throw error;
  }

  for (const { properties, mend } of requests) {
    const { name, held, _exist = true } = properties;
    if (!_exist || held === undefined) continue;
    const holdAfter = mend.has('held') || mend.has('_exist') ? held : lifted.includes(name);
    if (holdAfter !== (await isHeld(manager, name, unshared(context)))) {
      await manager.setHeld(name, holdAfter, context);
    }
  }
}

export async function changePackages(requests: Request[], context: ReadContext): Promise<void> {
  assertRoot('change packages');
  const earlierReasons = await systemRebootReasons(context);
  await changeHeldPackages(requests, context);
  for (const reason of await systemRebootReasons(context)) {
    if (!earlierReasons.includes(reason)) context.requireReboot?.(reason);
  }
}
