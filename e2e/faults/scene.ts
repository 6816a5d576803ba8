import { expect, vi } from 'vitest';
import type { LabHost } from '@/e2e/lab';
import type { ApiClient } from '@/lib/api/client';
import type { Mode } from '@/lib/api/types';
import { documentOf, file } from '@/lib/fleet/testing';

/** What the product promises after a fault has ended. */
export const soon = <Value>(read: () => Promise<Value>) =>
  vi.waitFor(read, { timeout: 60_000, interval: 1000 });

interface SceneOptions {
  /** Holds the engine and the managed files, so that scenes on one lab host do not meet. */
  folder?: string;
  mode?: Mode;
}

/**
 * Starts an apply of a file, a script and another file on a host named `name`, and resolves while
 * the script is under way. It ends when the test lets it.
 */
export async function midApply(
  first: ApiClient,
  host: LabHost,
  name: string,
  { folder = `/srv/${name}`, mode }: SceneOptions = {},
) {
  let api = first;
  const marks = `/srv/${name}-marks`;
  const script = {
    name: 'script',
    type: 'Mooring/Script',
    properties: {
      testScript: `test -e ${marks}/done`,
      setScript: `echo ran >>${marks}/runs
        until [ -e ${marks}/go ]; do sleep 0.3; done
        . ${marks}/go; touch ${marks}/done`,
    },
  };
  const managed = (resource: string) =>
    file(resource, { path: `${folder}/${resource}`, content: 'new\n'.repeat(4000) });
  await host.exec(`mkdir -p ${folder} ${marks}; echo old | tee ${folder}/before ${folder}/after`);

  const { address, fingerprint, privateKey } = host;
  await api.hosts.create({
    ...{ name, address, fingerprint, user: 'root', workDirectory: `${folder}/mooring` },
    credential: { kind: 'key', privateKey },
  });
  const document = documentOf([managed('before'), script, managed('after')]);
  await api.configurations.save({ name, document, assign: { target: name, mode } });
  const start = (kind: 'check' | 'apply') => api.runs.start({ kind, hosts: [name] });
  if (!mode) await start('apply');
  await host.exec(`timeout 90 sh -c 'until [ -e ${marks}/runs ]; do sleep 0.3; done'`);
  const { id, actor } = (await api.runs.list({ host: name, kind: 'apply' })).items[0]!;

  const finished = (run: { id: string }) =>
    soon(async () => {
      const detail = await api.runs.get({ id: run.id });
      expect(detail.finishedAt).not.toBeNull();
      return detail;
    });

  /** Each change of the history, as `resource.property`, oldest first. */
  async function changes() {
    const { items } = await api.history.list({ host: name, pageSize: 100 });
    const made = items.filter(({ kind }) => ['changed', 'corrected', 'resolved'].includes(kind));
    for (const event of made) expect(event).toMatchObject({ kind: 'changed', run: id, actor });
    return made.map(({ resource, property }) => `${resource}.${property}`).reverse();
  }

  return {
    ...{ start, finished, changes },
    run: { id },
    /** After the server has been started anew. */
    use: (next: ApiClient) => (api = next),
    /** Lets the script end, after it has run `commands`. */
    async letGo(commands = '') {
      await host.writeFile(`${marks}/next`, commands);
      await host.exec(`mv ${marks}/next ${marks}/go`);
    },
    scriptRuns: async () => Number(await host.exec(`wc -l <${marks}/runs`)),
    lastFile: () => host.exec(`cat ${folder}/after`),
    /** Waits until the history has exactly these changes, and nothing is under way. */
    settlesWith: (expected: string[]) =>
      soon(async () => {
        expect(await changes()).toEqual(expected);
        const active = await api.runs.list({ host: name, active: true, scheduled: true });
        expect(active.items).toEqual([]);
        expect((await api.hosts.get({ name })).status).toMatch(/compliant|pending/);
      }),
  };
}

export const UP_TO_THE_SCRIPT = ['before.content', 'script.testScript'];
