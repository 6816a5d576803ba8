import { Agent } from '@/lib/engine/agent/agent';
import { loadSource } from '@/lib/engine/document/source';
import type { JsonObject } from '@/lib/engine/json/values';
import { type Limits, readLimits } from '@/lib/engine/protocol/limits';
import type { ConfigurationJob, Operation, Reply } from '@/lib/engine/protocol/messages';
import { resultEntries } from '@/lib/engine/run/dsc-results';
import { flatten } from '@/lib/engine/run/groups';
import { redact } from '@/lib/engine/run/redactor';
import { runConfiguration } from '@/lib/engine/run/run-document';
import { createRun } from '@/lib/engine/run/task';
import type { RunOperation } from '@/lib/engine/run/types';
import { toJson } from '@/lib/engine/values/convert';
import { documentText } from './documents';
import { scratch } from './scratch';

type PushOptions = Partial<ConfigurationJob> & {
  secrets?: Record<string, string>;
  limits?: Partial<Limits>;
  onReply?(reply: Reply, agent: Agent): void;
};

/** The engine in this process, with a scratch folder for its files, state and resources. */
export function testHost({ sandbox = false } = {}) {
  const files = scratch();
  const settings = {
    stateDirectory: files.path('state'),
    root: sandbox ? files.folder : undefined,
    resourceDirectories: [files.folder],
  };

  function request(message: object, onReply?: PushOptions['onReply']) {
    return new Promise<Reply[]>((resolve) => {
      const replies: Reply[] = [];
      const agent: Agent = new Agent({
        ...settings,
        send(reply) {
          if (reply.kind === 'hello') return;
          replies.push(JSON.parse(JSON.stringify(reply)));
          onReply?.(reply, agent);
          if (reply.kind === 'done') resolve(replies);
        },
      });
      agent.receive({ id: 1, resourceDirectories: settings.resourceDirectories, ...message });
    });
  }

  /** Runs a document as a server would. */
  async function push(operation: Operation, document: string | object, options: PushOptions = {}) {
    const { secrets = {}, limits, onReply, ...job } = options;
    const configuration = {
      key: 'key',
      name: 'doc',
      document: documentText(document),
      parameters: {},
      ...job,
    };
    const replies = await request(
      {
        kind: 'run',
        operation,
        runId: crypto.randomUUID(),
        configurations: [configuration],
        secrets,
        limits,
      },
      onReply,
    );
    const results = replies.flatMap((reply) => (reply.kind === 'instance' ? [reply.result] : []));
    return {
      replies,
      results,
      statuses: results.map(
        ({ parents, name, status }) => `${[...parents, name].join('/')} ${status}`,
      ),
      error: replies.flatMap((reply) => ('error' in reply ? [reply.error] : []))[0],
    };
  }

  /** Runs a document as `mooring config` would, and gives each instance's `result`. */
  async function local(
    operation: RunOperation,
    document: string | object,
    values: JsonObject = {},
  ) {
    const limits = readLimits({});
    const logs: string[] = [];
    const log = (level: string, text: string) => void logs.push(`${level} ${text}`);
    const run = createRun({
      ...settings,
      mode: 'local',
      limits,
      secrets: {},
      isCancelled: () => false,
      log,
    });
    const source = await loadSource(documentText(document), 'doc', limits);
    const configuration = {
      source,
      parameters: { values, isHostData: false },
      assetDirectory: files.folder,
    };
    const { outcomes } = await runConfiguration(configuration, operation, run);
    const entries = JSON.parse(JSON.stringify(toJson(redact(resultEntries(outcomes, operation)))));
    const errors = flatten(outcomes).flatMap(({ error }) => error ?? []);
    return { entries, results: entries.map((entry: JsonObject) => entry.result), errors, logs };
  }

  return { ...files, request, push, local };
}

export type TestHost = ReturnType<typeof testHost>;
