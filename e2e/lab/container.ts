import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { runFolder } from '@/e2e/support/run-folder';
import { CACHE_DIRECTORY } from './image.mjs';
import { ENVIRONMENT, run, waitFor } from './process';

const BOOT_SCRIPT = fileURLToPath(new URL('boot.sh', import.meta.url));

/** Every host mounts its own file system here, where only it can see it. */
const SCRATCH = join(CACHE_DIRECTORY, 'scratch');

interface ContainerOptions {
  name: string;
  layers: string[];
  authorizedKey: string;
  nspawnArguments: string[];
}

export interface Container {
  /** A process in the host's network namespace, for as long as the host runs. */
  pid: number;
  fingerprint: string;
  /** The command line that runs `argv` inside the host, as root. */
  inside(argv: string[]): Promise<string[]>;
  /** The host's file system, as this machine reaches it. */
  root(): Promise<string>;
  waitUntilBooted(): Promise<void>;
  stop(): Promise<void>;
}

const readOrEmpty = (path: string) => readFile(path, 'utf8').catch(() => '');

/** Looked up each time, since a reboot changes it. */
async function findInit(bootPid: number): Promise<string | undefined> {
  const nspawn = (await readOrEmpty(`/proc/${bootPid}/root${SCRATCH}/container.pid`)).trim();
  const children = await readOrEmpty(`/proc/${nspawn}/task/${nspawn}/children`);
  for (const child of children.split(' ').filter(Boolean)) {
    if ((await readOrEmpty(`/proc/${child}/comm`)) === 'systemd\n') return child;
  }
  return undefined;
}

/**
 * A host's processes hand over to each other thousands of times a second, Wine's above all. On a
 * busy machine each handover to another core waits its turn there. Benchmarks keep every core.
 */
async function onOneCore(): Promise<string[]> {
  if (!runFolder()) return [];
  const [, allowed = ''] =
    /^Cpus_allowed_list:\s*(\S+)/m.exec(await readOrEmpty('/proc/self/status')) ?? [];
  const cores = allowed.split(',').flatMap((range) => {
    const [first = 0, last = first] = range.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
  return ['taskset', '--cpu-list', String(cores[randomInt(cores.length)])];
}

export async function startContainer(options: ContainerOptions): Promise<Container> {
  await mkdir(SCRATCH, { recursive: true });
  const pinned = await onOneCore();
  const script = [...pinned, 'sh', BOOT_SCRIPT, ...options.nspawnArguments];
  // Detached, so that it outlives a Ctrl-C for long enough to clean up.
  const child = spawn('unshare', ['--mount', '--net', ...script], {
    detached: true,
    env: {
      ...ENVIRONMENT,
      SCRATCH,
      NAME: options.name,
      LAYERS: options.layers.join(':'),
      AUTHORIZED_KEY: options.authorizedKey,
    },
  });
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  child.stdin.on('error', () => undefined);
  const exited = once(child, 'exit');
  const stopped = () => new Error(`The lab host ${options.name} is not running.\n${log}`);

  const [fingerprint] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    exited.then(() => []),
  ]);
  if (!fingerprint) throw stopped();
  const pid = child.pid!;

  async function inside(argv: string[]): Promise<string[]> {
    const init = await waitFor(`${options.name} to start`, () => {
      if (child.exitCode !== null || child.signalCode !== null) throw stopped();
      return findInit(pid);
    });
    const confined = ['setpriv', '--bounding-set=-sys_time,-sys_module,-sys_rawio'];
    // nsenter would stop for good with a child that a reboot stops, and so hold up the reboot.
    const forked = ['--no-fork', 'sh', '-c', '"$@"; exit', 'sh'];
    return [...pinned, 'nsenter', `--target=${init}`, '--all', ...forked, ...confined, ...argv];
  }

  async function isBooted(): Promise<boolean> {
    const { stdout } = await run(await inside(['systemctl', 'is-system-running', '--wait']));
    return /^(running|degraded)/.test(stdout);
  }

  return {
    pid,
    fingerprint,
    inside,
    root: async () => `/proc/${await findInit(pid)}/root`,
    async waitUntilBooted() {
      await waitFor(`${options.name} to boot`, isBooted);
    },
    async stop() {
      child.stdin.end();
      await exited;
    },
  };
}
