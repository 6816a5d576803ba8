import { existsSync } from 'node:fs';
import type { ChangeRequest, ReadContext } from '@/lib/engine/resources/builtin';
import { argumentList } from '@/lib/engine/system/split-words';
import type { PackageProperties } from './definition';
import { detectManager } from './detect';
import type { InstallRequest } from './manager';
import { versionInFile } from './observe';

type Request = ChangeRequest<PackageProperties>;

const movesFiles = ({ mend }: Request) => mend.has('_exist') || mend.has('version');

async function installRequest(
  declared: PackageProperties,
  context: ReadContext,
): Promise<InstallRequest> {
  const { name, version, source } = declared;
  if (source === undefined) return { name, version };
  if (!existsSync(source)) throw new Error(`The source ${source} does not exist.`);
  await versionInFile(source, declared, context);
  return { name, file: source };
}

/** One transaction. All the requests install, or all remove, with the same arguments. */
async function transact(declared: PackageProperties[], context: ReadContext): Promise<void> {
  const [first] = declared;
  if (!first) return;
  const manager = detectManager();
  const options = argumentList(first.arguments);
  if (first._exist === false) {
    const names = declared.map(({ name }) => name);
    return manager.remove(names, Boolean(first._purge), options, context);
  }
  const requests: InstallRequest[] = [];
  for (const properties of declared) requests.push(await installRequest(properties, context));
  return manager.install(requests, options, context);
}

/** Somebody held the package on purpose, so only a document that speaks of holds may lift it. */
async function heldNames(requests: Request[], context: ReadContext): Promise<string[]> {
  const names: string[] = [];
  for (const { name, held } of requests.map(({ properties }) => properties)) {
    if (!(await detectManager().isHeld(name, context))) continue;
    if (held === undefined) {
      throw new Error(`${name} is held on this host. Declare held, true or false, to change it.`);
    }
    names.push(name);
  }
  return names;
}

export async function changePackages(requests: Request[], context: ReadContext): Promise<void> {
  if (process.getuid?.() !== 0) {
    throw new Error('Only root can change packages. Turn on sudo for this host.');
  }
  const manager = detectManager();
  const moving = requests.filter(movesFiles);
  const lifted = await heldNames(moving, context);

  for (const name of lifted) await manager.setHeld(name, false, context);
  try {
    await transact(
      moving.map(({ properties }) => properties),
      context,
    );
  } catch (error) {
    for (const name of lifted) await manager.setHeld(name, true, context);
    throw error;
  }

  for (const { properties, mend } of requests) {
    const { name, held = false, _exist = true } = properties;
    if (!_exist) continue;
    const holdAfter = mend.has('held') || mend.has('_exist') ? held : lifted.includes(name);
    if (holdAfter || (mend.has('held') && !lifted.includes(name))) {
      await manager.setHeld(name, holdAfter, context);
    }
  }
}
