import type { ReadContext } from '@/lib/engine/resources/builtin';
import { commandFailure, runChecked, runCommand } from '@/lib/engine/system/run-command';
import { waitForLock } from '@/lib/engine/system/wait-for-lock';
import type { InstalledPackage, PackageManager } from './manager';

export const RPM_LOCKED = /can't create transaction lock.*temporarily unavailable/;

const QUERY = ['--query', '--nodigest', '--nosignature'];
const FORMAT = '--queryformat=%{NAME} %{EVR} %{ARCH}\\n';

function parsePackages(output: string): (InstalledPackage & { architecture: string })[] {
  return Array.from(output.matchAll(/^(\S+) (\S+) (\S+)$/gm), (fields) => {
    const [, name = '', version = '', architecture = ''] = fields;
    return { name, version, architecture, condition: 'installed' };
  });
}

function list(context: ReadContext) {
  return context.shared('packages:rpm', async () => {
    const packages = parsePackages(await runChecked('rpm', [...QUERY, '--all', FORMAT], context));
    // rpm keeps the keys that it trusts as if they were packages.
    return packages.filter(({ name }) => name !== 'gpg-pubkey');
  });
}

/** What dnf and zypper have in common. */
export const rpm = {
  list,

  async find(reference, context) {
    return (await list(context)).filter(
      ({ name, architecture }) => name === reference || `${name}.${architecture}` === reference,
    );
  },

  async findProvider(name, context) {
    const result = await runCommand('rpm', [...QUERY, FORMAT, '--whatprovides', name], context);
    return result.exitCode === 0 ? parsePackages(result.stdout)[0]?.name : undefined;
  },

  async describeFile(file, context) {
    // Without --nomanifest, rpm reads any text file as a list of packages to open.
    const args = [...QUERY, FORMAT, '--nomanifest', '--package', file];
    const [found] = parsePackages(await runChecked('rpm', args, context));
    if (!found) throw new Error('The source is not an RPM package.');
    return found;
  },

  async removeOnly(packages, context) {
    const labels = packages.map(({ name, version }) => `${name}-${version}`);
    const result = await waitForLock(RPM_LOCKED, context, () =>
      runCommand('rpm', ['--erase', '--allmatches', '--', ...new Set(labels)], context),
    );
    if (result.exitCode !== 0) throw commandFailure('rpm', result);
  },
} satisfies Partial<PackageManager>;
