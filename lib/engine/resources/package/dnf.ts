import type { ReadContext } from '@/lib/engine/resources/builtin';
import { readOptional } from '@/lib/engine/system/read-optional';
import { commandFailure, runCommand } from '@/lib/engine/system/run-command';
import { waitForLock } from '@/lib/engine/system/wait-for-lock';
import { messageOf } from '@/lib/engine/text/errors';
import type { InstallRequest, PackageManager } from './manager';
import { rpm, RPM_LOCKED } from './rpm';
import { LATEST } from './versions';

// dnf waits for its own lock, but not for rpm's.
const LOCKED = new RegExp(`${RPM_LOCKED.source}|Failed to obtain (rpm|the) transaction lock`);
const NOT_FOUND = /Unable to find a match|No match for argument/;
const ARCHITECTURE = /\.(noarch|i686|x86_64|aarch64|ppc64le|s390x)$/;

async function runDnf(args: string[], context: ReadContext): Promise<string> {
  const result = await waitForLock(LOCKED, context, () => runCommand('dnf', args, context));
  if (result.exitCode !== 0) throw commandFailure('dnf', result);
  return result.stdout;
}

/** By name, and by name with architecture. */
async function readUpgrades(context: ReadContext): Promise<Map<string, string>> {
  const query = ['--upgrades', '--latest-limit=1', '--queryformat=%{name} %{arch} %{evr}\\n'];
  const output = await runDnf(['-q', 'repoquery', ...query], context);
  const upgrades = new Map<string, string>();
  for (const [, name = '', arch, version = ''] of output.matchAll(/^(\S+) (\S+) (\d\S*)$/gm)) {
    upgrades.set(name, version).set(`${name}.${arch}`, version);
  }
  return upgrades;
}

/** `dnf install` moves an installed package only when given a version, so `latest` gets one. */
function specification({ name, version, file }: InstallRequest, upgrades?: Map<string, string>) {
  if (file !== undefined) return file;
  const wanted = version === LATEST ? upgrades?.get(name) : version;
  if (wanted === undefined) return name;
  return `${name.replace(ARCHITECTURE, '')}-${wanted}${ARCHITECTURE.exec(name)?.[0] ?? ''}`;
}

export const dnf: PackageManager = {
  ...rpm,

  async findUpgrade(name, _peers, context) {
    return (await context.shared('packages:dnf-upgrades', () => readUpgrades(context))).get(name);
  },

  async heldNames() {
    const dnf4 = (await readOptional('/etc/dnf/plugins/versionlock.list')) ?? '';
    const dnf5 = (await readOptional('/etc/dnf/versionlock.toml')) ?? '';
    const locks = [...dnf4.matchAll(/^([^#!\s]\S*)-\d+:/gm), ...dnf5.matchAll(/^name = "(.+)"/gm)];
    return locks.map(([, name = '']) => name);
  },

  async setHeld(name, held, context) {
    await runDnf(['-q', 'versionlock', held ? 'add' : 'delete', name], context);
  },

  async install(requests, options, context) {
    const wantsLatest = requests.some(({ version }) => version === LATEST);
    const upgrades = wantsLatest ? await readUpgrades(context) : undefined;
    const targets = requests.map((request) => specification(request, upgrades));
    const args = ['-y', 'install', ...options, ...targets];
    try {
      await runDnf(args, context);
    } catch (error) {
      if (!NOT_FOUND.test(messageOf(error))) throw error;
      await runDnf(['--refresh', ...args], context);
    }
  },

  async remove(names, _purge, options, context) {
    // Unlike the others, dnf would also sweep away dependencies, which may be declared too.
    const keepDependencies = '--setopt=clean_requirements_on_remove=False';
    await runDnf(['-y', keepDependencies, 'remove', ...options, ...names], context);
  },
};
