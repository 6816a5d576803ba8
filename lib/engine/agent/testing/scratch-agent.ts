import { randomUUID } from 'node:crypto';
import { Agent } from '@/lib/engine/agent/agent';
import { DOCUMENT_SCHEMA_URL } from '@/lib/engine/document/types';
import { readLimits } from '@/lib/engine/protocol/limits';
import type { Reply } from '@/lib/engine/protocol/messages';
import { provider } from '@/lib/engine/resources/file/provider';
import { scratchHost } from '@/lib/engine/resources/testing/scratch-host';

export const idOf = (type: string, name: string) => `[resourceId('Mooring/${type}', '${name}')]`;

export function instance(type: string, name: string, properties: object, more: object = {}) {
  return { type: `Mooring/${type}`, name, properties, ...more };
}

export function jobOf(resources: object[] | string, key = 'test') {
  const document =
    typeof resources === 'string'
      ? resources
      : JSON.stringify({ $schema: DOCUMENT_SCHEMA_URL, resources });
  return { key, name: key, document, parameters: {} };
}

/** An engine on a scratch folder. Each request gets a new one, as a new connection would. */
export function scratchAgent({ sandbox = false } = {}) {
  const host = scratchHost(provider, { sandbox });
  const { stateDirectory, root } = host.context;

  /** `cancelWhen` is asked about each reply. */
  function ask(request: object, cancelWhen?: (reply: Reply) => boolean): Promise<Reply[]> {
    return new Promise((resolve, reject) => {
      const replies: Reply[] = [];
      const send = (reply: Reply) => {
        replies.push(JSON.parse(JSON.stringify(reply)));
        if (cancelWhen?.(reply)) agent.receive({ kind: 'cancel', id: 1 });
        if (reply.kind !== 'done') return;
        if (reply.error) reject(new Error(reply.error));
        else resolve(replies);
      };
      const agent = new Agent({ stateDirectory, root, send });
      agent.receive({ id: 1, limits: readLimits({}), ...request });
    });
  }

  async function run(operation, resources, { job, cancelWhen, ...request } = {}) {
    const runId = randomUUID();
    const configurations = resources ? [{ ...jobOf(resources), ...job }] : [];
    const replies = await ask(
      { kind: 'run', operation, runId, configurations, secrets: {}, ...request },
      cancelWhen,
    );
    const list = replies.flatMap((reply) => (reply.kind === 'instance' ? [reply.result] : []));
    return {
      runId,
      results: Object.fromEntries(list.map((result) => [result.name, result])),
      /** Such as `site changed`, in the order reported. */
      summary: list.map(({ name, status, undo }) => `${name} ${undo ?? status}`),
      ending: replies.find((reply) => reply.kind === 'configuration'),
    };
  }

  const undo = (runId: string, { operation = 'apply', overwrite = false } = {}) =>
    run(operation, undefined, { undo: { runId, overwrite } });

  return { ...host, stateDirectory, ask, run, undo };
}
