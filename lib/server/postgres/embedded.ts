import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { waitUntil } from '@/lib/server/wait';
import {
  addressOf,
  type ClusterAddress,
  createCluster,
  PID_FILE,
  readStatus,
  SOCKET,
} from './cluster';
import { locatePrograms, outcomeOf, serverId, spawnOnCluster } from './programs';

interface EmbeddedPostgres {
  url: string;
  /** Resolves, with the server's last words, if it ends without being told to. */
  crashed: Promise<string>;
  stop(): Promise<void>;
}

const STOP_TIMEOUT_MS = 60_000;
const START_ATTEMPTS = 3;

/**
 * Runs PostgreSQL on a folder, which it creates if need be. The caller must be that folder's only
 * user: a server found running there is taken for an orphan and stopped.
 */
export async function startPostgres(
  cluster: string,
  { durable = true } = {},
): Promise<EmbeddedPostgres> {
  const programs = await locatePrograms();
  const address = addressOf(cluster);
  const temporary = [address.temporary, programs.temporary && programs.folder].filter(
    (folder) => typeof folder === 'string',
  );
  const removeTemporary = () => {
    for (const folder of temporary) fs.rmSync(folder, { recursive: true, force: true });
  };

  try {
    if (!fs.existsSync(cluster)) await createCluster(cluster, programs.folder, durable);
    await stopOrphan(cluster, address);
    const { child, ended } = await launch(cluster, programs.folder, durable, temporary);
    let stopping = false;
    return {
      url: address.url,
      crashed: new Promise((resolve) => ended.then(({ output }) => stopping || resolve(output))),
      async stop() {
        stopping = true;
        child.kill('SIGINT');
        await ended;
        removeTemporary();
      },
    };
  } catch (error) {
    removeTemporary();
    throw error;
  }
}

/** The recorded process id may be another program's by now; only a live socket vouches for it. */
async function stopOrphan(cluster: string, address: ClusterAddress): Promise<void> {
  const status = readStatus(cluster);
  if (!status || !(await address.isListening())) return;
  try {
    process.kill(status.pid, 'SIGINT');
  } catch {
    // It has just ended, or is not ours to end. The wait tells which.
  }
  if (!(await waitUntil(async () => !(await address.isListening()), STOP_TIMEOUT_MS))) {
    throw new Error(`PostgreSQL (process ${status.pid}) still runs on ${cluster}. Stop it first.`);
  }
}

async function launch(cluster: string, programs: string, durable: boolean, temporary: string[]) {
  const settings = {
    listen_addresses: '',
    unix_socket_directories: '.',
    unix_socket_permissions: '0700',
    fsync: durable ? 'on' : 'off',
    max_connections: '200',
    jit: 'off',
    // Starting helpers for a query takes longer than nearly any query, and the cores are shared.
    max_parallel_workers_per_gather: '0',
    random_page_cost: '1.1',
    // Helpers for reading ahead and for replication, of which neither would find work.
    io_method: 'sync',
    max_logical_replication_workers: '0',
  };
  const args = Object.entries(settings).map(([name, value]) => `--${name}=${value}`);
  // PostgreSQL refuses a folder that others can enter, as a careless copy leaves it.
  fs.chmodSync(cluster, 0o700);

  for (let attempt = 1; ; attempt++) {
    const child = spawnOnCluster(
      path.join(programs, 'bin/postgres'),
      args,
      cluster,
      serverId(cluster),
    );
    const ended = outcomeOf(child);
    let running = true;
    void ended.then(() => (running = false));
    if (child.pid) void ended.then(stopIfAbandoned(child.pid, temporary));

    const isReady = () => {
      const status = readStatus(cluster);
      return status?.pid === child.pid && status?.ready === true;
    };
    // Recovery after a crash takes as long as it takes.
    await waitUntil(() => !running || isReady(), Infinity);
    if (running) return { child, ended };

    const { output } = await ended;
    if (attempt === START_ATTEMPTS || !/lock file|still in use/.test(output)) {
      throw new Error(`PostgreSQL did not start in ${cluster}: ${output}`);
    }
    await sleep(1000);
    if (attempt > 1 && output.includes('lock file')) {
      for (const file of [PID_FILE, `${SOCKET}.lock`]) {
        fs.rmSync(path.join(cluster, file), { force: true });
      }
    }
  }
}

/**
 * Leaves a shell waiting on a pipe, which closes however this process ends, even by kill -9. The
 * shell then stops PostgreSQL. Returns a function that calls it off.
 */
function stopIfAbandoned(pid: number, temporary: string[]): () => void {
  const script = 'read -r _; kill -INT "$0"; [ $# = 0 ] || rm -rf -- "$@"';
  const watchdog = spawn('/bin/sh', ['-c', script, String(pid), ...temporary], {
    cwd: '/',
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  watchdog.on('error', () => {});
  return () => void watchdog.kill('SIGKILL');
}
