import type { HostChanges, HostDetail } from '@/lib/api/types';
import { connect } from '@/lib/cli/api/connect';
import type { OutputOptions } from '@/lib/cli/commands/options';
import {
  readCredential,
  requireCredential,
  readSudo,
  type SignInOptions,
} from '@/lib/cli/input/credentials';
import { editVariables, type VariableEdits } from '@/lib/cli/input/variables';
import { loginOf } from '@/lib/cli/render/hosts';
import { printResult } from '@/lib/cli/terminal/output';
import { safeText } from '@/lib/cli/terminal/safe-text';

/** Commander gives `false` for `--no-…`. */
type Clearable = string | false;

interface Settings extends SignInOptions, VariableEdits, OutputOptions {
  port?: number;
  jump?: Clearable;
  workDir?: Clearable;
  env?: Clearable;
  tag?: string[];
}

const orNull = (value?: Clearable) => (value === false ? null : value);

async function sharedSettings(options: Settings) {
  return {
    port: options.port,
    jump: orNull(options.jump),
    workDirectory: orNull(options.workDir),
    environment: orNull(options.env),
    ...(await readSudo(options)),
  };
}

interface AddOptions extends Settings {
  address: string;
  user: string;
  fingerprint?: string;
  acceptNew?: boolean;
}

export async function addHost(name: string, options: AddOptions): Promise<void> {
  const { address, user, fingerprint, acceptNew } = options;
  if (fingerprint === undefined && !acceptNew) {
    throw new Error(
      'Say which host key to trust: --fingerprint, as `ssh-keygen -lf ' +
        '/etc/ssh/ssh_host_ed25519_key.pub` prints it on the host, or --accept-new.',
    );
  }
  const host = await connect().hosts.create({
    name,
    address,
    user,
    fingerprint,
    acceptNew,
    tags: options.tag,
    variables: editVariables({}, options),
    credential: await requireCredential(options),
    ...(await sharedSettings(options)),
  });
  printResult(options, host, () => [
    `Added ${safeText(host.name)} (${loginOf(host)}), pinned to ${host.hostKey.fingerprint}.`,
  ]);
}

interface SetOptions extends Settings {
  rename?: string;
  address?: string;
  user?: string;
  untag?: string[];
}

function editTags(host: HostDetail, { tag = [], untag = [] }: SetOptions): string[] {
  const isSame = (one: string) => (other: string) => one.toLowerCase() === other.toLowerCase();
  const missing = untag.find((name) => !host.tags.some(isSame(name)));
  if (missing !== undefined) throw new Error(`${host.name} has no tag "${missing}" to remove.`);
  return [...new Set([...host.tags.filter((name) => !untag.some(isSame(name))), ...tag])];
}

export async function setHost(name: string, options: SetOptions): Promise<void> {
  const client = connect();
  const current = await client.hosts.get({ name });
  const changes: Omit<HostChanges, 'name'> = {
    newName: options.rename,
    address: options.address,
    user: options.user,
    tags: (options.tag ?? options.untag) && editTags(current, options),
    variables: (options.var ?? options.unset) && editVariables(current.variables, options),
    credential: await readCredential(options),
    ...(await sharedSettings(options)),
  };
  if (Object.values(changes).every((value) => value === undefined)) {
    throw new Error('Say what to change. `mooring host set --help` lists the options.');
  }
  const host = await client.hosts.update({ name, ...changes });
  printResult(options, host, () => [`Changed ${safeText(host.name)}.`]);
}

function askForFingerprint({ name, hostKey, offeredKey }: HostDetail): Error {
  if (!offeredKey) return new Error(`No changed key of ${name} is waiting to be accepted.`);
  return new Error(
    `${name} was pinned to ${hostKey.fingerprint} and now shows ${offeredKey.fingerprint}.\n` +
      'Read the fingerprint on the host itself, with `ssh-keygen -lf`, and give it as --fingerprint.',
  );
}

export async function acceptHostKey(
  name: string,
  options: OutputOptions & { fingerprint?: string },
): Promise<void> {
  const client = connect();
  const { fingerprint } = options;
  if (fingerprint === undefined) throw askForFingerprint(await client.hosts.get({ name }));
  const host = await client.hosts.acceptKey({ name, fingerprint });
  printResult(options, host, () => [
    `${safeText(host.name)} is now pinned to ${host.hostKey.fingerprint}.`,
  ]);
}

export async function removeHost(
  name: string,
  options: OutputOptions & { uninstall?: boolean },
): Promise<void> {
  const result = await connect().hosts.remove({ name, uninstall: options.uninstall });
  printResult(options, result, () => [`Removed ${safeText(name)}. Its history is kept.`]);
}
