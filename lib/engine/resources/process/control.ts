import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, existsSync, fstatSync, openSync } from 'node:fs';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { withPlace } from '@/lib/engine/system/files/locate';
import { searchPath } from '@/lib/engine/system/find-command';
import { readProcessFile } from '@/lib/engine/system/processes';
import { identityOf, withVariables } from '@/lib/engine/system/run-as';
import { argumentList } from '@/lib/engine/system/split-words';
import { pause } from '@/lib/engine/system/wait';
import { codeOf } from '@/lib/engine/text/errors';
import type { ProcessProperties } from './definition';
import { programPath, type RunningProcess } from './find';

/** Long enough to catch a program that rejects its arguments. */
const SETTLE_MS = 300;
const POLL_MS = 50;
const GRACE_MS = 10_000;

function openLog(path: string, context: ReadContext): Promise<number> {
  const { O_WRONLY, O_APPEND, O_CREAT, O_NOFOLLOW, O_NONBLOCK } = constants;
  // A log is not a change that undo should take back.
  return withPlace(path, { ...context, keepForUndo: undefined }, { follow: true }, (place) => {
    const flags = O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW | O_NONBLOCK;
    const descriptor = openSync(place.address, flags, 0o640);
    if (fstatSync(descriptor).nlink === 1) return descriptor;
    closeSync(descriptor);
    throw new Error(`Refusing to write to ${path}, which is a hard link to another file.`);
  });
}

export async function startProcess(declared: ProcessProperties, context: ReadContext) {
  const path = programPath(declared.path);
  const { prefix, options } = await identityOf(declared, context);
  const { env, uid, gid } = withVariables(options, declared.env);
  const cwd = declared.workingDirectory ?? options.cwd ?? '/';
  const missing = [path, cwd].find((needed) => !existsSync(needed));
  if (missing) throw new Error(`Cannot start the process: ${missing} does not exist.`);

  const [command = '', ...args] = [...prefix, path, ...argumentList(declared.arguments)];
  const log = declared.logFile === undefined ? 'ignore' : await openLog(declared.logFile, context);
  try {
    const child = spawn(command, args, {
      cwd,
      uid,
      gid,
      // It outlives this connection, so it gets none of its variables.
      env: { PATH: searchPath(), HOME: process.env.HOME, ...env } as unknown as NodeJS.ProcessEnv,
      stdio: ['ignore', log, log],
      detached: true,
    });
    child.unref();
    await once(child, 'spawn');
    await pause(SETTLE_MS, context.signal);
    if (child.exitCode) throw new Error(`${path} ended at once, with exit code ${child.exitCode}.`);
    if (child.exitCode === 0) context.note(`${path} returned at once.`);
  } finally {
    if (log !== 'ignore') closeSync(log);
  }
}

function send(signal: NodeJS.Signals, pid: number): void {
  try {
    process.kill(pid, signal);
  } catch (error) {
    if (codeOf(error) === 'ESRCH') return;
    throw new Error(`Only root can stop process ${pid}, which is another user's.`, {
      cause: error,
    });
  }
}

/** Asks first, and insists after ten seconds. */
export async function stopProcesses(processes: RunningProcess[], context: ReadContext) {
  let pids = processes.map(({ pid }) => pid);
  const insistAt = Date.now() + GRACE_MS;
  for (const pid of pids) send('SIGTERM', pid);
  while (pids.length > 0) {
    await pause(POLL_MS, context.signal);
    const lines = await Promise.all(pids.map((pid) => readProcessFile(pid, 'cmdline')));
    pids = pids.filter((_pid, index) => lines[index]);
    if (Date.now() > insistAt) for (const pid of pids) send('SIGKILL', pid);
  }
}
