import { EventEmitter } from 'node:events';
import { Logger, run, type Runner, type TaskList, type WorkerEvents } from 'graphile-worker';
import type { Fleet } from '@/lib/fleet/fleet';
import { log } from '@/lib/fleet/log';

/** A last resort, in which every idle slot asks the database. New jobs wake a runner at once. */
const POLL_MS = 60_000;

const logger = new Logger(() => (level, message) => {
  if (level === 'error') log.error(message);
  // A job holds no connection while it waits for its host, so a pool smaller than that is right.
  else if (level === 'warning' && !message.includes('maxPoolSize')) log.warn(message);
});

/** Jobs that were added while the runner was not listening have woken nobody. */
function lookOnceListening(slots: number): WorkerEvents {
  const events: WorkerEvents = new EventEmitter();
  let isStopping = false;
  events.on('worker:release', () => (isStopping = true));
  // This comes just before LISTEN is sent, and the connection drains when that has been answered.
  events.on('pool:listen:success', ({ client, workerPool }) => {
    client.once('drain', () => {
      if (!isStopping) workerPool.nudge(slots);
    });
  });
  return events;
}

/** Takes jobs of these tasks from the queue, `slots` at a time. */
export function startRunner(fleet: Fleet, taskList: TaskList, slots: number): Promise<Runner> {
  return run({
    pgPool: fleet.queuePool,
    taskList,
    concurrency: slots,
    noHandleSignals: true,
    logger,
    events: lookOnceListening(slots),
    parsedCronItems: [],
    pollInterval: POLL_MS,
  });
}
