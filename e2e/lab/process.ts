import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { SYSTEM_PATH } from './requirements.mjs';

export interface CommandResult {
  code: number;
  stdout: string;
  stderr: string;
}

export interface CommandOptions {
  input?: string | Uint8Array;
}

export const ENVIRONMENT = { PATH: SYSTEM_PATH, HOME: '/root', LANG: 'C.UTF-8' };

export function start([command, ...args]: string[]): ChildProcessWithoutNullStreams {
  return spawn(command!, args, { env: ENVIRONMENT });
}

export async function run(argv: string[], options: CommandOptions = {}): Promise<CommandResult> {
  const child = start(argv);
  // A command may end without reading its input.
  child.stdin.on('error', () => undefined).end(options.input);
  const [stdout, stderr, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { code: code ?? 128, stdout, stderr };
}

/** The output of a command, which must have succeeded. */
export function outputOf(command: string | string[], { code, stdout, stderr }: CommandResult) {
  if (code === 0) return stdout;
  throw new Error(`${[command].flat().join(' ')} ended with ${code}:\n${stderr}${stdout}`);
}

export async function runChecked(argv: string[], options?: CommandOptions): Promise<string> {
  return outputOf(argv, await run(argv, options));
}

/** Asks until the answer is truthy. */
export async function waitFor<T>(what: string, ask: () => Promise<T>): Promise<NonNullable<T>> {
  const deadline = Date.now() + 120_000;
  while (Date.now() < deadline) {
    const answer = await ask();
    if (answer) return answer;
    await sleep(100);
  }
  throw new Error(`Gave up waiting for ${what}.`);
}
