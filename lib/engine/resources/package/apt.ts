import type { ReadContext } from '@/lib/engine/resources/builtin';
import { commandFailure, runChecked } from '@/lib/engine/system/run-command';
import { messageOf } from '@/lib/engine/text/errors';
import { aptCache, aptGet, areListsStale, runUnattended, updateLists } from './apt-commands';
import { readDpkgDatabase } from './dpkg-database';
import type { InstallRequest, PackageManager } from './manager';
import { chooseVersion, LATEST } from './versions';

/** Failures that fresher package lists may cure. */
const OUTDATED_LISTS =
  /Unable to locate|no installation candidate|Failed to fetch|No repository has|unmet dependencies/;

/** What apt would install for each name, after pinning. Purely virtual names have nothing. */
async function readCandidates(names: string[], context: ReadContext) {
  const policy = await aptCache(['policy', '--', ...names], context);
  const entries = policy.matchAll(/^(\S+):\n {2}Installed: .*\n {2}Candidate: ([^(\s]\S*)$/gm);
  return new Map(Array.from(entries, ([, name = '', version = '']) => [name, version]));
}

async function candidateOf(name: string, peers: string[], context: ReadContext) {
  const wanted = name.toLowerCase();
  const candidates = await context.shared('packages:apt-candidates', () =>
    readCandidates([wanted, ...peers], context),
  );
  // apt leaves the native architecture out of its headings, so such a name is asked alone.
  return candidates.get(wanted) ?? [...(await readCandidates([wanted], context)).values()][0];
}

async function argumentFor({ name, version, file }: InstallRequest, context: ReadContext) {
  if (file !== undefined) return file;
  if (version === undefined || version === LATEST) return name.toLowerCase();
  const table = await aptCache(['madison', '--', name], context);
  const available = Array.from(
    table.matchAll(/\| *(\S+) \|.* Packages$/gm),
    ([, found = '']) => found,
  );
  return `${name.toLowerCase()}=${chooseVersion(name, version, available)}`;
}

async function installOnce(requests: InstallRequest[], options: string[], context: ReadContext) {
  const targets: string[] = [];
  for (const request of requests) targets.push(await argumentFor(request, context));
  const database = await readDpkgDatabase(context);
  // apt calls a half-unpacked package "already the newest version".
  const isBroken = requests.some(({ name }) => database.find(name)?.needsReinstall);
  const flags = ['--allow-downgrades', ...(isBroken ? ['--reinstall'] : [])];
  await aptGet([...flags, ...options, 'install', '--', ...targets], context);
}

export const apt: PackageManager = {
  list: async (context) => (await readDpkgDatabase(context)).all(),

  async find(name, context) {
    const found = (await readDpkgDatabase(context)).find(name);
    return found ? [found] : [];
  },

  async findProvider(name, context) {
    const provider = (await readDpkgDatabase(context))
      .all()
      .find(({ condition, provides }) => condition === 'installed' && provides.includes(name));
    return provider && !(await candidateOf(name, [], context)) ? provider.name : undefined;
  },

  async findUpgrade(name, peers, context) {
    const candidate = await candidateOf(name, peers, context);
    const installed = (await readDpkgDatabase(context)).find(name);
    return candidate === installed?.version ? undefined : candidate;
  },

  async describeFile(file, context) {
    const args = ['--show', '--showformat=${Package} ${Version}', '--', file];
    const [name = '', version = ''] = (await runChecked('dpkg-deb', args, context)).split(' ');
    return { name, version };
  },

  async heldNames(context) {
    const packages = (await readDpkgDatabase(context)).all();
    return packages.filter(({ isHeld }) => isHeld).map(({ name }) => name);
  },

  async setHeld(name, held, context) {
    const result = await runUnattended('apt-mark', [held ? 'hold' : 'unhold', '--', name], context);
    if (result.exitCode !== 0) throw commandFailure('apt-mark', result);
  },

  async install(requests, options, context) {
    const updatesFirst = requests.some(({ file }) => !file) && (await areListsStale());
    if (updatesFirst) await updateLists(context);
    try {
      await installOnce(requests, options, context);
    } catch (error) {
      if (updatesFirst || !OUTDATED_LISTS.test(messageOf(error))) throw error;
      await updateLists(context);
      await installOnce(requests, options, context);
    }
  },

  remove(names, purge, options, context) {
    return aptGet([...options, purge ? 'purge' : 'remove', '--', ...names], context);
  },

  async removeOnly(packages, context) {
    const names = packages.map(({ name }) => name);
    const result = await runUnattended('dpkg', ['--remove', '--', ...names], context);
    if (result.exitCode !== 0) throw commandFailure('dpkg', result);
  },
};
