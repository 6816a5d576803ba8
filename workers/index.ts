import { setMaxListeners } from 'node:events';
import { z } from 'zod';
import { workOnHost } from '@/lib/fleet/execution/work-on-host';
import type { Fleet } from '@/lib/fleet/fleet';
import { watchLiveHosts } from '@/lib/fleet/live/watch-hosts';
import { HOST_TASK, MOST_PROMPT_HOSTS, SWEEP_TASK } from '@/lib/fleet/runs/queue';
import { pacer } from './pace';
import { startRunner } from './runner';
import { runScheduler } from './scheduler';

interface WorkerOptions {
  /** How many hosts of sweeps it works on at once. Most of that time is spent waiting for them. */
  concurrency?: number;
  /** Off, it runs only what people ask for. */
  schedule?: boolean;
}

const DEFAULT_CONCURRENCY = 50;

const hostPayload = z.object({ hostId: z.int() });

export async function startWorker(
  fleet: Fleet,
  { concurrency = DEFAULT_CONCURRENCY, schedule = true }: WorkerOptions = {},
): Promise<{ stop(): Promise<void> }> {
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const work = (payload: unknown) =>
    workOnHost(fleet, hostPayload.parse(payload).hostId, stopping.signal);
  const myTurn = pacer(fleet);
  const sweep = (payload: unknown) => myTurn().then(() => work(payload));
  const runners = [
    await startRunner(fleet, { [HOST_TASK]: work }, Math.min(concurrency, MOST_PROMPT_HOSTS)),
    await startRunner(fleet, { [SWEEP_TASK]: sweep }, concurrency),
  ];
  const scheduler = schedule ? runScheduler(fleet, stopping.signal) : undefined;
  const watches = schedule ? watchLiveHosts(fleet, stopping.signal) : undefined;
  let stopped: Promise<unknown> | undefined;
  return {
    async stop() {
      stopping.abort();
      await (stopped ??= Promise.all([
        ...runners.map((runner) => runner.stop()),
        scheduler,
        watches,
      ]));
    },
  };
}
