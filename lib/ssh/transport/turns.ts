/** Below the 10 unauthenticated connections at which sshd's default MaxStartups starts dropping. */
const HANDSHAKES_AT_ONCE = 6;

const queues = new Map<string, { running: number; waiting: (() => void)[] }>();

/** Runs `work` when few enough others with the same `server` are running. */
export async function inTurn<T>(server: string, work: () => Promise<T>): Promise<T> {
  const queue = queues.get(server) ?? { running: 0, waiting: [] };
  queues.set(server, queue);
  if (queue.running < HANDSHAKES_AT_ONCE) queue.running++;
  else await new Promise<void>((resolve) => queue.waiting.push(resolve));
  try {
    return await work();
  } finally {
    const next = queue.waiting.shift();
    if (next) next();
    else if (--queue.running === 0) queues.delete(server);
  }
}
