import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Transaction } from '@/lib/fleet/database/client';
import { topic, type Topic, type Update } from '@/lib/fleet/shapes/overview';

const CHANNEL = 'mooring_updates';
const MERGE_MS = 50;
const RECONNECT_MS = 1000;

/** Tells every process, once the transaction commits, what is worth reading again. */
export async function announce(tx: Transaction, topics: Topic[]): Promise<void> {
  if (topics.length > 0) await tx.$executeRaw`SELECT pg_notify(${CHANNEL}, ${topics.join()})`;
}

/** Shares one listening connection between all of a process's followers. */
export class UpdateFeed {
  readonly #followers = new Set<(topics: Topic[]) => void>();
  readonly #closing = new AbortController();
  #listening: Promise<void> | undefined;
  /** When the last change was heard of. Unknown while nobody listens. */
  #quietSince: number | undefined;

  constructor(private readonly databaseUrl: string) {}

  /** Merges bursts, and holds one entry per topic however slow the reader is. */
  async *follow(signal?: AbortSignal): AsyncGenerator<Update> {
    const stop = AbortSignal.any([this.#closing.signal, ...(signal ? [signal] : [])]);
    const changed = new Set<Topic>();
    let wake = () => {};
    const follower = (topics: Topic[]) => {
      for (const each of topics) changed.add(each);
      wake();
    };
    stop.addEventListener('abort', () => wake(), { once: true });
    this.#followers.add(follower);
    this.#listening ??= this.#listen();
    try {
      const now = performance.now();
      const quietMs = Math.floor(now - (this.#quietSince ?? now));
      if (!stop.aborted) yield { topics: [...topic.options], quietMs };
      while (!stop.aborted) {
        if (changed.size === 0) {
          await new Promise<void>((resolve) => (wake = resolve));
          continue;
        }
        const topics = [...changed];
        changed.clear();
        yield { topics };
        await sleep(MERGE_MS);
      }
    } finally {
      this.#followers.delete(follower);
    }
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await this.#listening;
  }

  #tell(topics: Topic[]): void {
    this.#quietSince = performance.now();
    for (const follower of this.#followers) follower(topics);
  }

  async #listen(): Promise<void> {
    const { signal } = this.#closing;
    while (!signal.aborted) {
      // A lost database is reported by the queries that need it; this only has to come back.
      await this.#listenUntilLost(signal).catch(() => {});
      await sleep(RECONNECT_MS, undefined, { signal }).catch(() => {});
    }
  }

  async #listenUntilLost(signal: AbortSignal): Promise<void> {
    const client = new pg.Client({ connectionString: this.databaseUrl, keepAlive: true });
    let end = () => {};
    const ended = new Promise<void>((resolve) => (end = resolve));
    signal.addEventListener('abort', end);
    client.on('error', end).on('end', end);
    client.on('notification', ({ payload = '' }) => {
      this.#tell(topic.options.filter((known) => payload.split(',').includes(known)));
    });
    try {
      await client.connect();
      await client.query(`LISTEN ${CHANNEL}`);
      // Anything may have happened while nobody was listening.
      this.#tell(topic.options);
      await ended;
    } finally {
      this.#quietSince = undefined;
      signal.removeEventListener('abort', end);
      await client.end();
    }
  }
}
