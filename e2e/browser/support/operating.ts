import { expect } from '@playwright/test';
import type { ApiClient } from '@/lib/api/client';
import type { NewRun } from '@/lib/api/types';

/** What a test does through the API, to set the scene. */
export function operating(api: ApiClient) {
  /** Runs to the end, and returns the run's id. */
  async function run(kind: NewRun['kind']) {
    const { id } = await api.runs.start({ kind });
    const finishedAt = async () => (await api.runs.get({ id, resources: 'none' })).finishedAt;
    await expect.poll(finishedAt, { intervals: [300] }).not.toBeNull();
    return id;
  }

  /** Makes this the only configuration, for every host. */
  async function declare(name: string, document: string) {
    for (const old of await api.configurations.list())
      await api.configurations.remove({ name: old.name });
    await api.configurations.save({ name, document, assign: { target: '*' } });
  }

  async function converge(name: string, document: string) {
    await declare(name, document);
    await run('apply');
  }

  return { run, declare, converge };
}
