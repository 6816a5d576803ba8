import type { ReadContext } from '@/lib/engine/resources/builtin';
import { readOptional } from '@/lib/engine/system/read-optional';
import { commandFailure, runChecked, runCommand, tailOf } from '@/lib/engine/system/run-command';
import { waitForLock } from '@/lib/engine/system/wait-for-lock';
import { parseApkDatabase, parseApkPolicy, parseApkUpgrades, parseApkHolds } from './apk-output';
import { type InstallRequest, type PackageManager, unshared } from './manager';
import { chooseVersion, LATEST } from './versions';

const LOCKED = /Unable to lock database: (?!Permission)/;

function tryApk(args: string[], context: ReadContext) {
  return waitForLock(LOCKED, context, () => runCommand('apk', args, context));
}

async function runApk(args: string[], context: ReadContext): Promise<string> {
  const result = await tryApk(args, context);
  if (result.exitCode === 0) return result.stdout;
  // apk explains conflicts on stdout.
  throw commandFailure('apk', { ...result, stderr: `${result.stderr}\n${result.stdout}` });
}

function list(context: ReadContext) {
  return context.shared('packages:apk', async () =>
    parseApkDatabase((await readOptional('/lib/apk/db/installed')) ?? ''),
  );
}

async function find(name: string, context: ReadContext) {
  return (await list(context)).filter((found) => found.name === name);
}

async function findUpgrade(name: string, _peers: string[], context: ReadContext) {
  const upgrades = await context.shared('packages:apk-upgrades', async () =>
    parseApkUpgrades(await runApk(['version', '--limit', '<'], context)),
  );
  return upgrades.get(name);
}

async function constraint({ name, version, file }: InstallRequest, context: ReadContext) {
  if (file !== undefined) return file;
  if (version === undefined) return name;
  const chosen =
    version === LATEST
      ? await findUpgrade(name, [], unshared(context))
      : chooseVersion(name, version, parseApkPolicy(await runApk(['policy', name], context)));
  return chosen === undefined ? name : `${name}=${chosen}`;
}

/** apk only takes a name off its wish list, and keeps the package if another needs it. */
async function remove(names: string[], options: string[], context: ReadContext): Promise<void> {
  const output = await runApk(['del', ...options, ...names], context);
  const kept = /^.*not removed due to:(\n .*)*/m.exec(output);
  if (kept) throw new Error(`apk: ${tailOf(kept[0])}`);
}

export const apk: PackageManager = {
  list,
  find,
  findUpgrade,

  async findProvider(name, context) {
    return (await list(context)).find(({ provides }) => provides.includes(name))?.name;
  },

  async describeFile(file, context) {
    const info = await runChecked('tar', ['-xzOf', file, '.PKGINFO'], context);
    const field = (name: string) => new RegExp(`^${name} = (.*)`, 'm').exec(info)?.[1] ?? '';
    return { name: field('pkgname'), version: field('pkgver') };
  },

  async heldNames() {
    return parseApkHolds((await readOptional('/etc/apk/world')) ?? '');
  },

  async setHeld(name, held, context) {
    const [found] = await find(name, unshared(context));
    if (found) await runApk(['add', held ? `${name}=${found.version}` : name], context);
  },

  async install(requests, options, context) {
    if (requests.some(({ file }) => !file)) {
      const update = await tryApk(['update'], context);
      if (update.exitCode !== 0) context.note(`apk update: ${tailOf(update.stderr)}`);
    }
    const constraints: string[] = [];
    for (const request of requests) constraints.push(await constraint(request, context));
    await runApk(['add', ...options, ...constraints], context);

    // To apk, asking for a version is also a hold. The bare name lifts it and keeps the version.
    const pinned = requests.filter(({ file }, index) => !file && constraints[index]?.includes('='));
    if (pinned.length > 0) await runApk(['add', ...pinned.map(({ name }) => name)], context);
  },

  remove(names, purge, options, context) {
    return remove(names, ['--rdepends', ...(purge ? ['--purge'] : []), ...options], context);
  },

  removeOnly(packages, context) {
    return remove(
      packages.map(({ name }) => name),
      [],
      context,
    );
  },
};
