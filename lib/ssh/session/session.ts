import { readLimits, type Limits } from '@/lib/engine/protocol/limits';
import type { Operation, Reply } from '@/lib/engine/protocol/messages';
import { uninstall, type Installation } from '@/lib/ssh/install/install';
import type { EngineSession } from '@/lib/ssh/types';
import type { EngineLink } from './engine-link';
import { invalidReply } from './replies';

/** Longer than the engine's own deadlines, which give the better message. */
function silenceSeconds(operation: Operation, limits: Limits): number {
  const reading = 3 * limits.readSeconds;
  // An apply may first have to wait for another one to finish.
  return operation === 'apply' ? reading + 2 * limits.changeSeconds : reading;
}

const outOfPlace = (reply: Reply) => invalidReply(`"${reply.kind}" does not answer this request.`);

export function createSession(link: EngineLink, job: Installation): EngineSession {
  const close = () => job.connection.close();
  let uninstalling = false;
  link.broken.addEventListener('abort', () => uninstalling || close());

  /** Makes a request that has a single answer. */
  async function ask<Kind extends Reply['kind']>(
    request: Parameters<EngineLink['request']>[0] & { kind: Kind },
    limits = readLimits(),
  ): Promise<Extract<Reply, { kind: Kind }>> {
    const isAnswer = (reply: Reply): reply is Extract<Reply, { kind: Kind }> =>
      reply.kind === request.kind;
    let answer: Extract<Reply, { kind: Kind }> | undefined;
    await link.request(request, {
      silenceSeconds: silenceSeconds('check', limits),
      onReply(reply) {
        if (answer || !isAnswer(reply)) throw outOfPlace(reply);
        answer = reply;
      },
    });
    if (!answer) throw invalidReply(`"${request.kind}" went unanswered.`);
    return answer;
  }

  return {
    async run(request, onEvent, signal) {
      if (signal?.aborted) return { cancelled: true };
      const keys = new Set(request.configurations.map(({ key }) => key));
      const done = await link.request(
        { ...request, kind: 'run' },
        {
          signal,
          silenceSeconds: silenceSeconds(request.operation, request.limits),
          onReply(reply) {
            if (!('configuration' in reply)) throw outOfPlace(reply);
            // An undo names no configurations: the host knows which ones that run had.
            if (!request.undo && !keys.has(reply.configuration)) {
              throw invalidReply('a result for a configuration that it was not given.');
            }
            onEvent(reply);
          },
        },
      );
      return { cancelled: done.cancelled ?? false };
    },

    facts: async () => (await ask({ kind: 'facts' })).facts,

    async uninstall() {
      link.broken.throwIfAborted();
      uninstalling = true;
      try {
        await link.stop();
        await uninstall(job);
      } finally {
        close();
      }
    },

    close,
  };
}
