import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { ENGINE_FILE } from '@/e2e/lab/engine';
import type { HostOptions, LabUser } from '@/e2e/lab/host';
import { CACHE_DIRECTORY } from '@/e2e/lab/image.mjs';
import { useHost } from '@/e2e/lab/vitest';
import type { JsonObject } from '@/lib/engine/json/values';
import { type Limits, readLimits } from '@/lib/engine/protocol/limits';
import type { InstanceResult, RunRequest } from '@/lib/engine/protocol/messages';
import { type EngineSession, openEngine } from '@/lib/ssh';

const SCHEMA = 'https://aka.ms/dsc/schemas/v3/bundled/config/document.json';

export interface Instance {
  name: string;
  type: string;
  properties: object;
  metadata?: object;
}

export interface RunOptions {
  user?: LabUser;
  limits?: Partial<Limits>;
  runId?: string;
  request?: Partial<RunRequest>;
  job?: Partial<RunRequest['configurations'][number]>;
}

/** An instance of a built-in. It is named after its `name` property, or else its type. */
export function declare(type: string, properties: Record<string, unknown>, options?: object) {
  const name = String(properties.name ?? type);
  const metadata = options && { Mooring: options };
  return {
    name,
    type: type.includes('/') ? type : `Mooring/${type}`,
    properties,
    metadata,
  } satisfies Instance;
}

export const differing = (result: InstanceResult) =>
  result.differences.map(({ property }) => property).sort();

/** A lab host with the real engine on it, reached through SSH and, by default, sudo. */
export function useManagedHost(options?: HostOptions) {
  const host = useHost({ engine: true, ...options });
  const sessions = new Map<LabUser, EngineSession>();
  const disconnect = () => {
    for (const session of sessions.values()) session.close();
    sessions.clear();
  };
  afterAll(disconnect);

  async function sessionOf(user: LabUser) {
    const runtimeDirectory = join(CACHE_DIRECTORY, 'runtimes');
    const session =
      sessions.get(user) ??
      (await openEngine(host.target(user), { engineFile: ENGINE_FILE, runtimeDirectory }));
    sessions.set(user, session);
    return session;
  }

  async function run(
    operation: RunRequest['operation'],
    resources: Instance[] | string,
    { user = 'deploy', limits, runId = randomUUID(), request, job }: RunOptions = {},
  ) {
    const document =
      typeof resources === 'string' ? resources : JSON.stringify({ $schema: SCHEMA, resources });
    const results: InstanceResult[] = [];
    const errors: string[] = [];
    const session = await sessionOf(user);
    await session.run(
      {
        operation,
        runId,
        configurations: [{ key: 'test', name: 'test', document, parameters: {}, ...job }],
        secrets: {},
        limits: { ...readLimits({}), ...limits },
        ...request,
      },
      (event) => {
        if (event.kind === 'instance') results.push(event.result);
        if (event.kind === 'configuration' && event.error) errors.push(event.error);
      },
    );
    if (errors.length > 0) throw new Error(errors.join('\n'));
    return results;
  }

  const one =
    (operation: RunRequest['operation']) => async (instance: Instance, how?: RunOptions) =>
      (await run(operation, [instance], how))[0]!;

  const undo = (runId: string) =>
    run('apply', [], { request: { configurations: [], undo: { runId } } });

  const engine = {
    run,
    disconnect,
    check: one('check'),
    apply: one('apply'),

    tryUndo: undo,
    facts: async () => (await sessionOf('deploy')).facts(),

    /** Applies one property alone. */
    fix(instance: Instance, property: string, runId?: string) {
      const only = [{ name: instance.name, properties: [property] }];
      return one('apply')(instance, { runId, job: { only } });
    },

    /** Undoes a run, and expects all of it to go back. */
    async undo(runId: string) {
      const results = await undo(runId);
      expect(results.filter(({ status }) => ['failed', 'skipped'].includes(status))).toEqual([]);
      return results;
    },

    async capture({ type, properties }: Instance) {
      const session = await sessionOf('deploy');
      return session.capture([{ type, properties: properties as JsonObject }], readLimits({}));
    },

    /** Applies, and expects each instance to change and then to stay as it is. */
    async converge(...instances: Instance[]) {
      const results = await run('apply', instances);
      expect(results.filter(({ status }) => status !== 'changed')).toEqual([]);
      const again = await run('apply', instances);
      expect(again.filter(({ status }) => status !== 'compliant')).toEqual([]);
      return results;
    },

    /** Applies, expects a failure, and gives its message. */
    async failure(instance: Instance, how?: RunOptions) {
      const result = await one('apply')(instance, how);
      expect(result).toMatchObject({ status: 'failed' });
      return result.error;
    },
  };
  return { host, engine };
}
