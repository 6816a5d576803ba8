import { expect } from '@playwright/test';
import { stringify } from 'yaml';
import { startHost, type LabHost } from '@/e2e/lab';
import type { NewRun } from '@/lib/api/types';
import { startSite } from './site';

export type LabFleet = Awaited<ReturnType<typeof startLabFleet>>;

export const documentOf = (...resources: object[]) =>
  stringify({ $schema: 'https://aka.ms/dsc/schemas/v3/bundled/config/document.json', resources });

export const file = (name: string, properties: object) => ({
  name,
  type: 'Mooring/File',
  properties,
});

/** A server that manages two real hosts, `one` and `two`. */
export async function startLabFleet() {
  const [site, one, two] = await Promise.all([
    startSite(),
    startHost({ name: 'one', node: true }),
    startHost({ name: 'two', node: true }),
  ]);
  const { api } = site;

  async function add({ name, address, fingerprint, privateKey }: LabHost) {
    const credential = { kind: 'key', privateKey } as const;
    await api.hosts.create({ name, address, fingerprint, credential, user: 'root' });
  }
  await Promise.all([add(one), add(two)]);

  /** Runs to the end, and returns the run's id. */
  async function run(kind: NewRun['kind']) {
    const { id } = await api.runs.start({ kind });
    const finishedAt = async () => (await api.runs.get({ id, resources: 'none' })).finishedAt;
    await expect.poll(finishedAt, { intervals: [100] }).not.toBeNull();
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

  async function stop() {
    await Promise.all([site.stop(), one.stop(), two.stop()]);
  }

  return { ...site, one, two, run, declare, converge, stop };
}
