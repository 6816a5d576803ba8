import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import type { HostKey, Target } from '@/lib/ssh/types';
import { startContainer } from './container';
import { installEngine } from './engine';
import { prepareImage } from './image.mjs';
import { sshKeygen, type KeyPair } from './keys';
import { createLink, createPrivateLink } from './network';
import { outputOf, run, start, type CommandOptions, type CommandResult } from './process';
import { labUnavailableReason } from './requirements.mjs';
import { Shells } from './shells';

/** `deploy` has sudo without a password, `alice` with one, and `guest` has none. */
export type LabUser = 'root' | 'deploy' | 'alice' | 'guest';

/** For alice, who can sign in with it too. */
export const LAB_PASSWORD = 'correct horse';

export interface HostOptions {
  name?: string;
  /** Puts this Node at /usr/local/bin/node. Otherwise the host has none. */
  node?: boolean;
  /** Puts Node there and installs the engine for root, compiled, which costs more than most tests' work. */
  engine?: boolean;
  /** Read-only mounts, from a path on the host to a file or folder of this machine. */
  mounts?: Record<string, string>;
  /** More Debian packages. Each different list builds one cached layer. */
  packages?: string[];
  /** Debian packages that are not installed, but that apt can install after an update. */
  offer?: string[];
  /** Gives the layers of another image, in place of `packages` and `offer`. */
  image?: () => Promise<string[]>;
}

/** A shell script, or a command with its arguments. */
type Command = string | string[];

export interface LabHost extends KeyPair {
  name: string;
  address: string;
  address6: string;
  port: number;
  /** This machine's address, for a server that the host should reach. */
  gateway: string;
  hostKey: HostKey;
  fingerprint: string;
  /** What `openEngine` needs to manage this host as that user, with sudo where they have it. */
  target(user?: LabUser): Target;
  /** Runs as root, without SSH. Returns the output, and throws unless the exit code is 0. */
  exec(command: Command, options?: CommandOptions): Promise<string>;
  tryExec(command: Command, options?: CommandOptions): Promise<CommandResult>;
  spawn(command: Command): Promise<ChildProcessWithoutNullStreams>;
  writeFile(path: string, content: string | Uint8Array): Promise<void>;
  /** Drops all traffic without closing any connection. `exec` still works. */
  cutLink(): Promise<void>;
  restoreLink(): Promise<void>;
  /** Returns an address of `other` that only this host can reach. */
  linkTo(other: LabHost): Promise<string>;
  waitUntilBooted(): Promise<void>;
  stop(): Promise<void>;
  pid: number;
}

/** One key opens every account of every host that this process starts. */
let sharedKey: Promise<KeyPair> | undefined;

function mountArguments({ node, engine, mounts }: HostOptions): string[] {
  const all = { ...((node || engine) && { '/usr/local/bin/node': process.execPath }), ...mounts };
  return Object.entries(all).map(([inside, outside]) => `--bind-ro=${outside}:${inside}`);
}

/** Boots a fresh Debian host, and returns once systemd has started all its services. */
export async function startHost(options: HostOptions = {}): Promise<LabHost> {
  const reason = labUnavailableReason();
  if (reason) throw new Error(`Cannot start a host: ${reason}.`);

  const name = options.name ?? `lab-${randomBytes(3).toString('hex')}`;
  const key = await (sharedKey ??= sshKeygen());
  const container = await startContainer({
    name,
    layers: await (options.image?.() ?? prepareImage(options.packages, options.offer)),
    authorizedKey: key.publicKey,
    nspawnArguments: mountArguments(options),
  });
  const [link] = await Promise.all([createLink(container.pid), container.waitUntilBooted()]).catch(
    async (error: unknown) => {
      await container.stop();
      throw error;
    },
  );

  const { fingerprint, pid } = container;
  if (options.engine) installEngine(await container.root());
  const hostKey = { algorithm: 'ssh-ed25519', fingerprint };
  const endpoint = { address: link.address, port: 22 };
  const inside = (command: Command) =>
    container.inside(typeof command === 'string' ? ['sh', '-ec', command] : command);
  const shells = new Shells(container.inside);
  const tryExec: LabHost['tryExec'] = async (command, given) =>
    given?.input === undefined ? shells.run(command) : run(await inside(command), given);
  const exec: LabHost['exec'] = async (command, given) =>
    outputOf(command, await tryExec(command, given));

  return {
    ...key,
    ...endpoint,
    name,
    pid,
    address6: link.address6,
    gateway: link.gateway,
    hostKey,
    fingerprint,
    target: (user = 'root') => ({
      ...endpoint,
      user,
      hostKey,
      credential: { kind: 'key', privateKey: key.privateKey },
      sudo: user === 'deploy' || user === 'alice',
      ...(user === 'alice' && { sudoPassword: LAB_PASSWORD }),
    }),
    exec,
    tryExec,
    spawn: async (command) => start(await inside(command)),
    async writeFile(path, content) {
      const write = ['sh', '-ec', 'mkdir -p "$(dirname "$0")"; cat >"$0"', path];
      await exec(write, { input: content });
    },
    cutLink: link.cut,
    restoreLink: link.restore,
    linkTo: (other) => createPrivateLink(pid, other.pid),
    waitUntilBooted: container.waitUntilBooted,
    stop: container.stop,
  };
}
