import type { ReadContext } from '@/lib/engine/resources/builtin';
import { readOptional } from '@/lib/engine/system/read-optional';
import { commandFailure, runCommand } from '@/lib/engine/system/run-command';
import { waitForLock } from '@/lib/engine/system/wait-for-lock';
import type { InstallRequest, PackageManager } from './manager';
import { rpm, RPM_LOCKED } from './rpm';
import { chooseVersion, LATEST } from './versions';

const LOCKED = new RegExp(`System management is locked|${RPM_LOCKED.source}`);
/** Success, and success with advice: reboot, restart zypper, a repository was skipped. */
const SUCCESS = [0, 102, 103, 106];
const NO_MATCH = 104;

async function runZypper(args: string[], context: ReadContext, success = SUCCESS) {
  const result = await waitForLock(LOCKED, context, () =>
    runCommand('zypper', ['--non-interactive', '--quiet', ...args], context),
  );
  if (success.includes(result.exitCode)) return result.stdout;
  // zypper explains conflicts on stdout.
  throw commandFailure('zypper', { ...result, stderr: `${result.stdout}\n${result.stderr}` });
}

/** The packages in zypper's XML, in its order. Names and versions hold nothing that XML escapes. */
function parseEditions(xml: string, element: 'solvable' | 'update') {
  return Array.from(xml.matchAll(new RegExp(`<${element} [^>]*>`, 'g')), ([tag]) => ({
    name: / name="([^"]*)"/.exec(tag)?.[1],
    version: / edition="([^"]*)"/.exec(tag)?.[1] ?? '',
  }));
}

async function specification({ name, version, file }: InstallRequest, context: ReadContext) {
  if (file !== undefined) return file;
  if (version === undefined || version === LATEST) return name;
  const search = ['--xmlout', 'search', '--details', '--match-exact', '--type=package', '--', name];
  const found = parseEditions(await runZypper(search, context, [...SUCCESS, NO_MATCH]), 'solvable');
  const available = found.map((edition) => edition.version);
  return `${name}=${chooseVersion(name, version, available)}`;
}

export const zypper: PackageManager = {
  ...rpm,

  async findUpgrade(name, _peers, context) {
    const updates = await context.shared('packages:zypper-updates', async () => {
      const xml = await runZypper(['--no-refresh', '--xmlout', 'list-updates'], context);
      return parseEditions(xml, 'update');
    });
    return updates.find((update) => update.name === name)?.version;
  },

  async heldNames() {
    const locks = (await readOptional('/etc/zypp/locks')) ?? '';
    return Array.from(locks.matchAll(/^solvable_name: *(\S+)/gm), ([, name = '']) => name);
  },

  async setHeld(name, held, context) {
    await runZypper([held ? 'addlock' : 'removelock', '--', name], context);
  },

  async install(requests, options, context) {
    const targets: string[] = [];
    for (const request of requests) targets.push(await specification(request, context));
    await runZypper(['install', '--oldpackage', ...options, '--', ...targets], context);
  },

  async remove(names, _purge, options, context) {
    await runZypper(['remove', ...options, '--', ...names], context);
  },
};
