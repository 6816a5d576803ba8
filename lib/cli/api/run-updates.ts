import { setTimeout as sleep } from 'node:timers/promises';
import type { ApiClient } from '@/lib/api/client';

const POLL_MS = 1000;
const RECONNECT_MS = 2000;

/** Says when runs are worth reading again: on word from the server, and every second regardless. */
export class RunUpdates {
  readonly #closing = new AbortController();
  #hasNews = false;
  #wake?: () => void;

  constructor(client: ApiClient) {
    void this.#listen(client);
  }

  async next(): Promise<void> {
    if (!this.#hasNews) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        timer = setTimeout(resolve, POLL_MS);
      });
      clearTimeout(timer);
    }
    this.#hasNews = false;
  }

  close(): void {
    this.#closing.abort();
  }

  async #listen(client: ApiClient): Promise<void> {
    const { signal } = this.#closing;
    while (!signal.aborted) {
      try {
        for await (const { topics } of await client.overview.updates(undefined, { signal })) {
          if (!topics.includes('runs')) continue;
          this.#hasNews = true;
          this.#wake?.();
        }
      } catch {
        // A proxy may cut or refuse the stream. Polling goes on, and reports any real fault.
      }
      await sleep(RECONNECT_MS, undefined, { signal }).catch(() => undefined);
    }
  }
}
