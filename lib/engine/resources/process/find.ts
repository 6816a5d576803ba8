import { open, readdir, readlink, realpath } from 'node:fs/promises';
import { basename, isAbsolute } from 'node:path';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { findUser } from '@/lib/engine/system/accounts';
import { findCommand } from '@/lib/engine/system/find-command';
import { lineage, readProcessFile } from '@/lib/engine/system/processes';
import { argumentList } from '@/lib/engine/system/split-words';
import type { ProcessProperties } from './definition';

export interface RunningProcess {
  pid: number;
  uid: number;
  arguments: string[];
}

interface Program {
  /** As declared, and with its links resolved. */
  paths: string[];
  /** For a script: the words of its shebang line. */
  shebang?: string[];
}

export const programPath = (path: string) =>
  isAbsolute(path) ? path : (findCommand(path) ?? path);

const linkOf = (pid: number, name: string) =>
  readlink(`/proc/${pid}/${name}`).catch(() => undefined);

async function readShebang(path: string): Promise<string[] | undefined> {
  const file = await open(path).catch(() => undefined);
  try {
    const head = await file?.read(Buffer.alloc(256), 0, 256, 0).catch(() => undefined);
    return /^#!([^\n\0]+)/
      .exec(head?.buffer.toString() ?? '')?.[1]
      ?.trim()
      .split(/\s+/);
  } finally {
    await file?.close();
  }
}

async function describeProgram(declared: string): Promise<Program> {
  const path = programPath(declared);
  return {
    paths: [path, await realpath(path).catch(() => path)],
    shebang: await readShebang(path),
  };
}

/** The arguments that the process gave the program, or undefined if it runs something else. */
async function argumentsFor({ paths, shebang }: Program, pid: number, argv: string[]) {
  const [command = ''] = argv;
  if (shebang) {
    // An editor has the script's path among its arguments too, after other words than these.
    const position = argv.findIndex((word) => paths.includes(word));
    const interpreter = shebang.map((word) => basename(word));
    const leading = argv.slice(0, position).flatMap((word) => word.split(' '));
    const isInterpreter = leading.every((word) => interpreter.includes(basename(word)));
    return position > 0 && isInterpreter ? argv.slice(position + 1) : undefined;
  }
  // The name tells apart the commands of one file, as with BusyBox.
  if (!paths.some((path) => basename(path) === basename(command))) return undefined;
  const executable = (await linkOf(pid, 'exe'))?.replace(/ \(deleted\)$/, '');
  return paths.includes(executable ?? command) ? argv.slice(1) : undefined;
}

function commandLines(context: ReadContext): Promise<Map<number, string[]>> {
  return context.shared('processes', async () => {
    const pids = (await readdir('/proc')).filter((name) => /^\d+$/.test(name)).map(Number);
    const lines = new Map<number, string[]>();
    for (const pid of pids) {
      // Zombies and the kernel's threads have none.
      const line = await readProcessFile(pid, 'cmdline');
      if (line) lines.set(pid, line.replace(/\0$/, '').split('\0'));
    }
    for (const pid of await lineage()) lines.delete(pid);
    return lines;
  });
}

async function isInContainer(pid: number): Promise<boolean> {
  const namespace = await linkOf(pid, 'ns/pid');
  return namespace !== undefined && namespace !== (await linkOf(process.pid, 'ns/pid'));
}

/** Never the engine or what started it, and never a process inside a container. */
export async function findProcesses(
  declared: ProcessProperties,
  context: ReadContext,
): Promise<RunningProcess[]> {
  const program = await describeProgram(declared.path);
  const wanted = declared.arguments === undefined ? undefined : argumentList(declared.arguments);
  const user = declared.user === undefined ? undefined : await findUser(declared.user, context);
  if (declared.user !== undefined && !user) return [];

  const found: RunningProcess[] = [];
  for (const [pid, argv] of await commandLines(context)) {
    const given = await argumentsFor(program, pid, argv);
    if (!given || (wanted && JSON.stringify(given) !== JSON.stringify(wanted))) continue;
    const uid = Number(/^Uid:\s*(\d+)/m.exec(await readProcessFile(pid, 'status'))?.[1]);
    if (Number.isNaN(uid) || (user && user.uid !== uid) || (await isInContainer(pid))) continue;
    found.push({ pid, uid, arguments: given });
  }
  return found;
}

export function workingDirectoryOf({ pid }: RunningProcess): Promise<string | undefined> {
  return linkOf(pid, 'cwd');
}
