// The lock is a listening socket in the data folder. Unlike a file with a process id, it dies with
// its holder and means the same in every container and sandbox.
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { codeOf } from '@/lib/engine/text/errors';
import { lockFileIn } from './data-folder';
import { shortPathTo } from './socket-path';
import { waitUntil } from './wait';

/** What the process that has the data folder tells whoever connects. */
interface Holder {
  pid: number;
  kind: 'server' | 'command';
  url?: string;
  /** Set once the database is migrated. */
  databaseUrl?: string;
}

interface FolderLock {
  announce(details: Pick<Holder, 'url' | 'databaseUrl'>): void;
  release(): void;
}

type Outcome = { lock: FolderLock } | { holder: Holder };

const WAIT_MS = 120_000;

/** Undefined if another process has the name. */
async function take(file: string, address: string, self: Holder): Promise<FolderLock | undefined> {
  const server = net.createServer((socket) =>
    socket.on('error', () => {}).end(JSON.stringify(self)),
  );
  try {
    // The folder keeps strangers out; its owner must get through even when root holds the lock.
    await once(server.listen({ path: address, writableAll: true }), 'listening');
  } catch (error) {
    if (codeOf(error) === 'EADDRINUSE') return undefined;
    throw error;
  }
  return {
    announce: (details) => void Object.assign(self, details),
    release() {
      // Closing removes the socket by its address, which may have been a link that is now gone.
      if (address !== file) fs.rmSync(file, { force: true });
      server.close();
    },
  };
}

function identityOf(file: string): string {
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  return `${stats?.ino} ${stats?.ctimeMs}`;
}

/** Undefined if nobody answers. A socket that its holder left behind is removed. */
async function ask(file: string, address: string): Promise<Holder | undefined> {
  const before = identityOf(file);
  const socket = net.connect(address).setTimeout(WAIT_MS, () => socket.destroy());
  try {
    return JSON.parse(await text(socket));
  } catch (error) {
    const isAbandoned = codeOf(error) === 'ECONNREFUSED' && identityOf(file) === before;
    if (isAbandoned) fs.rmSync(file, { force: true });
    return undefined;
  }
}

/** Takes the data folder, waiting for a holder to leave unless `accept` settles for it. */
export async function lockOrMeet(
  folder: string,
  kind: Holder['kind'],
  accept: (holder: Holder) => boolean,
): Promise<Outcome> {
  const file = lockFileIn(folder);
  const short = shortPathTo(folder, path.basename(file));
  const address = lockFileIn(short.folder);
  let outcome: Outcome | undefined;
  try {
    await waitUntil(async () => {
      const lock = await take(file, address, { pid: process.pid, kind });
      const holder = lock ? undefined : await ask(file, address);
      if (lock) outcome = { lock };
      else if (holder && accept(holder)) outcome = { holder };
      return outcome !== undefined;
    }, WAIT_MS);
  } finally {
    if (short.temporary) fs.rmSync(short.temporary, { recursive: true });
  }
  if (!outcome)
    throw new Error(`Another Mooring process is still using the data folder ${folder}.`);
  return outcome;
}
