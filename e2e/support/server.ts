import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BRIEF_FLAGS } from '@/scripts/support/node-flags.mjs';
import { copyDataFolder } from './data-template';
import { runFolder } from './run-folder';

export const ROOT = path.resolve(import.meta.dirname, '../..');
export const MOORING = path.join(ROOT, 'bin/mooring.js');

const OPENS_DATABASE = ['serve', 'worker', 'token', 'admin', 'backup', 'restore'];

/** Benchmarks belong to no test run, and get every command as users have it. */
function commandFor([name = '']: string[]): string[] {
  const isBrief = runFolder() && OPENS_DATABASE.includes(name);
  return [process.execPath, ...(isBrief ? BRIEF_FLAGS : []), MOORING];
}

const START_TIMEOUT_MS = 400_000;

export interface Outcome {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface CommandOptions {
  env?: Record<string, string>;
  input?: string;
  cwd?: string;
  /** What to run in place of this checkout's `mooring`. */
  command?: string[];
  spawn?: Pick<SpawnOptions, 'uid' | 'gid' | 'detached'>;
}

interface Running {
  child: ChildProcess;
  /** Grows as the command prints. */
  output: Omit<Outcome, 'code'>;
  ended: Promise<Outcome>;
}

export function scratchFolder(): string {
  return mkdtempSync(path.join(tmpdir(), 'mooring-e2e-'));
}

function launch(args: string[], options: CommandOptions): Running {
  // The developer's own server and database must stay out of reach. Extra certificates are of no
  // use on loopback, and reading them doubles the time that Node takes to start.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(MOORING_|DATABASE_URL$|FORCE_COLOR$|NODE_EXTRA_CA_CERTS$)/.test(name),
  );
  const [program, ...first] = options.command ?? commandFor(args);
  const child = spawn(program!, [...first, ...args], {
    ...options.spawn,
    cwd: options.cwd,
    env: { ...Object.fromEntries(inherited), NO_COLOR: '1', ...options.env },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  child.stdin.on('error', () => {}).end(options.input);
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);
  const ended = new Promise<Outcome>((resolve, reject) => {
    child.once('error', reject).once('close', (code) => {
      process.off('exit', kill);
      resolve({ code, ...output });
    });
  });
  return { child, output, ended };
}

/** Runs the built `mooring` command to its end. */
export function mooring(args: string[], options: CommandOptions = {}): Promise<Outcome> {
  return launch(args, options).ended;
}

async function untilReady({ child, output }: Running): Promise<string> {
  const deadline = Date.now() + START_TIMEOUT_MS;
  while (child.exitCode === null && child.signalCode === null && Date.now() < deadline) {
    const url = /http:\/\/[\w.]+:\d+(?=\D)/.exec(output.stdout)?.[0];
    const health = url && (await fetch(`${url}/api/health`).catch(() => undefined));
    if (health && health.ok) return url;
    await sleep(100);
  }
  throw new Error(`The server did not start:\n${output.stdout}${output.stderr}`);
}

async function createToken(dataDirectory: string, options?: CommandOptions): Promise<string> {
  const created = await mooring(['token', 'create', '--data-dir', dataDirectory], options);
  if (created.code !== 0) throw new Error(`No token was made: ${created.stderr}`);
  return created.stdout.trim();
}

/** Makes an empty folder a data folder, far sooner than a first start would. Gives its token. */
export const fillDataFolder = (folder: string) => copyDataFolder(folder, createToken);

export interface ServerOptions extends CommandOptions {
  demo?: boolean;
  args?: string[];
  /** Kept when the server stops. By default a temporary one, which is removed. */
  dataDirectory?: string;
  /** One that its database has already, which spares making another. */
  token?: string;
}

export type TestServer = Awaited<ReturnType<typeof startServer>>;

/** Starts the built server on a free port, and makes an admin token for it. */
export async function startServer(options: ServerOptions = {}) {
  const dataDirectory = options.dataDirectory ?? scratchFolder();
  const isUsual = !(
    options.dataDirectory ||
    options.demo ||
    options.command ||
    options.env?.DATABASE_URL
  );
  const copiedToken = isUsual ? await fillDataFolder(dataDirectory) : undefined;
  const flags = [...(options.demo ? ['--demo'] : []), ...(options.args ?? [])];
  const running = launch(['serve', '--data-dir', dataDirectory, '--port', '0', ...flags], options);

  async function stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<Outcome> {
    running.child.kill(signal);
    const outcome = await running.ended;
    if (!options.dataDirectory) rmSync(dataDirectory, { recursive: true, force: true });
    return outcome;
  }

  try {
    const url = await untilReady(running);
    const token = copiedToken ?? options.token ?? (await createToken(dataDirectory, options));
    const printed = (pattern: RegExp) => pattern.exec(running.output.stdout)?.[0];
    return {
      ...running,
      url,
      token,
      dataDirectory,
      /** Printed while there is no admin. */
      setupLink: printed(/https?:\S+\/setup\?token=\w+/),
      /** Printed by the demo. */
      signInLink: printed(/https?:\S+\/api\/auth\/link\?token=\w+/),
      /** Runs a `mooring` command against this server. */
      cli: (args: string[], { env, ...rest }: CommandOptions = {}) =>
        mooring(args, {
          command: options.command,
          ...rest,
          env: { MOORING_URL: url, MOORING_TOKEN: token, ...env },
        }),
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}
