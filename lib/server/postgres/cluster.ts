import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { codeOf } from '@/lib/engine/text/errors';
import { shortPathTo } from '@/lib/server/socket-path';
import { NOBODY_ID, outcomeOf, spawnOnCluster } from './programs';

const USER = 'mooring';
export const SOCKET = '.s.PGSQL.5432';
export const PID_FILE = 'postmaster.pid';

/** Makes the cluster under another name first, so that an interrupted start leaves no half of one. */
export async function createCluster(
  cluster: string,
  programs: string,
  durable: boolean,
): Promise<void> {
  const draft = `${cluster}.new`;
  fs.rmSync(draft, { recursive: true, force: true });
  fs.mkdirSync(draft, { recursive: true, mode: 0o700 });
  const args = [
    `--username=${USER}`,
    // The only way in is a socket inside the private cluster folder.
    '--auth-local=trust',
    '--auth-host=reject',
    '--encoding=UTF8',
    '--locale=C',
    '--locale-provider=builtin',
    '--builtin-locale=C.UTF-8',
    ...(durable ? [] : ['--no-sync']),
  ];
  const initdb = spawnOnCluster(path.join(programs, 'bin/initdb'), args, draft, NOBODY_ID);
  const { ok, output } = await outcomeOf(initdb);
  if (!ok) throw new Error(`Cannot create the database in ${cluster}: ${output}`);
  fs.renameSync(draft, cluster);
}

/** What the running server, or the last one, recorded about itself. */
export function readStatus(cluster: string): { pid: number; ready: boolean } | undefined {
  try {
    const lines = fs.readFileSync(path.join(cluster, PID_FILE), 'utf8').split('\n');
    return { pid: Number(lines[0]), ready: lines[7]?.trim() === 'ready' };
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

export interface ClusterAddress {
  url: string;
  /** A temporary folder that the URL depends on, to remove after use. */
  temporary?: string;
  isListening(): Promise<boolean>;
}

export function addressOf(cluster: string): ClusterAddress {
  const { folder, temporary } = shortPathTo(cluster, SOCKET);
  const query = `host=${encodeURIComponent(folder)}&port=5432&sslmode=disable`;
  return {
    url: `postgresql://${USER}@localhost/postgres?${query}`,
    temporary,
    isListening: () => isListening(folder),
  };
}

function isListening(cluster: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = net.connect(path.join(cluster, SOCKET), () => {
      socket.destroy();
      resolve(true);
    });
    socket.on('error', () => resolve(false));
  });
}
