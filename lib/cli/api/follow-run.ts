import type { ApiClient } from '@/lib/api/client';
import type { RunSummary } from '@/lib/api/types';
import { progressHeadline, progressLine } from '@/lib/cli/render/runs';
import { safeText } from '@/lib/cli/terminal/safe-text';
import { StatusArea } from '@/lib/cli/terminal/status-area';
import { messageOf } from '@/lib/engine/text/errors';
import { explainApiError, isPassing } from './explain';
import { RunUpdates } from './run-updates';

const HOSTS_SHOWN = 10;
const OUTAGE_MS = 60_000;
const QUEUE_HINT_MS = 15_000;
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

const isActive = ({ status }: RunSummary) => status === 'queued' || status === 'running';

/** Reads the run's progress, riding out a restart of the server. */
async function readProgress(client: ApiClient, id: string, updates: RunUpdates, area: StatusArea) {
  const deadline = Date.now() + OUTAGE_MS;
  for (;;) {
    try {
      const query = {
        id,
        hostStatus: 'running',
        resources: 'none',
        pageSize: HOSTS_SHOWN,
      } as const;
      return await client.runs.get(query);
    } catch (error) {
      if (!isPassing(error) || Date.now() > deadline) {
        area.note(`Run ${id} may still be going on. \`mooring run show ${id} --wait\` follows it.`);
        throw error;
      }
      area.show(`Run ${id}: the server does not answer; trying again`, []);
      await updates.next();
    }
  }
}

/** Shows progress until the run has ended. */
export async function followRun(client: ApiClient, id: string, area = new StatusArea()) {
  const updates = new RunUpdates(client);
  const started = Date.now();
  try {
    for (;;) {
      const run = await readProgress(client, id, updates, area);
      if (!isActive(run)) return;
      const isStuck = run.status === 'queued' && Date.now() - started > QUEUE_HINT_MS;
      const hint = isStuck ? '; still queued, so its hosts are busy or no worker is running' : '';
      area.show(progressHeadline(run) + hint, run.hosts.map(progressLine));
      await updates.next();
    }
  } finally {
    updates.close();
    area.clear();
  }
}

/** Starts a run and follows it. The first Ctrl-C cancels the run, and a second stops waiting. */
export async function startAndFollow(
  client: ApiClient,
  start: () => Promise<RunSummary>,
): Promise<{ id: string; wasInterrupted: boolean }> {
  const area = new StatusArea();
  const starting = start();
  let wasInterrupted = false;
  const release = () => SIGNALS.forEach((signal) => process.off(signal, cancel));

  function cancel() {
    wasInterrupted = true;
    release();
    area.note('Cancelling after the resources under way. Press Ctrl-C again to stop waiting.');
    starting
      .then(({ id }) => client.runs.cancel({ id }))
      .catch((error: unknown) => {
        area.note(`Could not cancel: ${safeText(explainApiError(error) ?? messageOf(error))}`);
      });
  }

  SIGNALS.forEach((signal) => process.on(signal, cancel));
  try {
    const { id, kind, scope } = await starting;
    area.note(`Started run ${id}: ${kind}, ${safeText(scope)}.`);
    await followRun(client, id, area);
    return { id, wasInterrupted };
  } finally {
    release();
  }
}
