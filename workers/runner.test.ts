import { expect, it, onTestFinished } from 'vitest';
import { testFleet } from '@/lib/fleet/testing';
import { startRunner } from './runner';

const LISTENERS = `FROM pg_stat_activity
  WHERE datname = current_database() AND state = 'idle' AND query LIKE 'LISTEN "jobs:insert"%'`;

/** Half of the time after which a runner would look by itself. */
const BEFORE_ANY_POLL = { timeout: 30_000 };

it('takes a job that was added while it had lost the database', async () => {
  const { fleet } = await testFleet({ worker: false });
  const done: unknown[] = [];
  const runner = await startRunner(fleet, { note: (payload) => void done.push(payload) }, 2);
  onTestFinished(() => runner.stop());
  const listeners = async () => (await fleet.pool.query(`SELECT ${LISTENERS}`)).rowCount;
  await expect.poll(listeners, BEFORE_ANY_POLL).toBe(1);

  await fleet.pool.query(`
    SELECT pg_terminate_backend(pid) ${LISTENERS};
    SELECT graphile_worker.add_job('note', '"unheard"')`);
  await expect.poll(() => done, BEFORE_ANY_POLL).toEqual(['unheard']);
});
