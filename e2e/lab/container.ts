import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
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

export async function startContainer(options: ContainerOptions): Promise<Container> {
  await mkdir(SCRATCH, { recursive: true });
  const script = ['sh', BOOT_SCRIPT, ...options.nspawnArguments];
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
    return ['nsenter', `--target=${init}`, '--all', ...confined, ...argv];
  }

  async function isBooted(): Promise<boolean> {
    const { stdout } = await run(await inside(['systemctl', 'is-system-running', '--wait']));
    return /^(running|degraded)/.test(stdout);
  }

  return {
    pid,
    fingerprint,
    inside,
    async waitUntilBooted() {
      await waitFor(`${options.name} to boot`, isBooted);
    },
    async stop() {
      child.stdin.end();
      await exited;
    },
  };
}
