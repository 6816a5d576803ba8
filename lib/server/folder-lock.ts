import fs from 'node:fs';
import path from 'node:path';
import { codeOf } from '@/lib/engine/text/errors';
import { writePrivateFile } from './data-folder';
import { waitUntil } from './wait';

/** The process that has the data folder, and what others need to work beside it. */
interface Holder {
  pid: number;
  /** Tells this process from a later one with the same id. */
  started: string;
  kind: 'server' | 'command';
  url?: string;
  /** Set once the database is migrated. */
  databaseUrl?: string;
}

interface FolderLock {
  announce(details: Pick<Holder, 'url' | 'databaseUrl'>): void;
  release(): void;
}

const lockFileIn = (folder: string) => path.join(folder, 'lock.json');

/** When a process started, or undefined if it is gone. Empty where the system does not tell. */
function startOf(pid: number): string | undefined {
  try {
    if (process.platform !== 'linux') return process.kill(pid, 0) ? '' : undefined;
    const stat = fs.readFileSync(`/proc/${pid}/stat`, 'utf8');
    const [state, ...fields] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    const boot = fs.readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
    return state === 'Z' ? undefined : `${boot}/${fields[18]}`;
  } catch {
    return undefined;
  }
}

function readLock(folder: string): string | undefined {
  try {
    return fs.readFileSync(lockFileIn(folder), 'utf8');
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

function livingHolder(text: string): Holder | undefined {
  try {
    const holder: Holder = JSON.parse(text);
    const started = startOf(holder.pid);
    return started !== undefined && started === holder.started ? holder : undefined;
  } catch {
    return undefined;
  }
}

/** Takes the data folder, unless a living process has it. A dead one's lock is taken over. */
function tryLock(folder: string, kind: Holder['kind']): { lock: FolderLock } | { holder: Holder } {
  const file = lockFileIn(folder);
  const self: Holder = { pid: process.pid, started: startOf(process.pid) ?? '', kind };
  for (;;) {
    const text = readLock(folder);
    const holder = text === undefined ? undefined : livingHolder(text);
    if (holder) return { holder };
    if (text !== undefined && readLock(folder) === text) fs.rmSync(file, { force: true });
    try {
      writePrivateFile(file, JSON.stringify(self));
      break;
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
  }
  return {
    lock: {
      announce: (details) =>
        writePrivateFile(file, JSON.stringify(Object.assign(self, details)), { replace: true }),
      release: () => fs.rmSync(file, { force: true }),
    },
  };
}

const WAIT_MS = 120_000;

/** Takes the data folder, waiting for a holder to leave unless `accept` settles for it. */
export async function lockOrMeet(
  folder: string,
  kind: Holder['kind'],
  accept: (holder: Holder) => boolean,
): Promise<ReturnType<typeof tryLock>> {
  let outcome = tryLock(folder, kind);
  const settled = await waitUntil(() => {
    if ('lock' in outcome || accept(outcome.holder)) return true;
    outcome = tryLock(folder, kind);
    return 'lock' in outcome;
  }, WAIT_MS);
  if (!settled && 'holder' in outcome) {
    throw new Error(`The data folder ${folder} is still in use by process ${outcome.holder.pid}.`);
  }
  return outcome;
}
