import type { Query, QueryClient } from '@tanstack/react-query';
import { createStore } from '@/components/ui/store';
import type { Topic } from '@/lib/api/types';
import { client } from './client';
import { hasStatus } from './errors';
import { sessionEnded } from './session-ended';

/** When the stream broke, and so how old the screen may be. Null while it is live. */
export const offlineSince = createStore<string | null>(null);

const SHORTEST_PAUSE_MS = 200;
const LONGEST_PAUSE_MS = 3000;
const LONGEST_RETRY_MS = 5000;

/** What each part of the API shows. A part that is not listed is read again on every update. */
const TOPICS: Record<string, Topic[] | undefined> = {
  hosts: ['hosts', 'drift', 'configurations', 'settings'],
  accounts: ['settings'],
  channels: ['settings'],
  configurations: ['configurations', 'hosts', 'drift'],
  credentials: ['settings', 'hosts'],
  deliveries: ['settings'],
  documents: ['configurations', 'settings'],
  drift: ['drift', 'hosts'],
  history: ['history'],
  inventory: ['hosts'],
  overview: ['hosts', 'drift', 'configurations'],
  retention: ['settings'],
  runs: ['runs'],
  rollouts: ['runs', 'settings'],
  approvals: ['runs', 'settings'],
  rules: ['settings'],
  sources: ['configurations'],
};

function shows(query: Query, topics: Set<Topic>): boolean {
  const [path] = query.queryKey;
  const shown = Array.isArray(path) ? TOPICS[String(path[0])] : [];
  return !shown || shown.some((topic) => topics.has(topic));
}

const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

/** One clock can be set back, and the other may stand still while the computer sleeps. */
const pageAgeMs = () => Math.max(Date.now() - performance.timeOrigin, performance.now());

/** Merges bursts, so that a busy fleet costs one round of requests at a time. */
function createRefresher(queryClient: QueryClient) {
  let waiting = new Set<Topic>();
  let isRefreshing = false;

  return async function refresh(topics: Topic[]) {
    topics.forEach((topic) => waiting.add(topic));
    if (isRefreshing) return;
    isRefreshing = true;
    while (waiting.size > 0) {
      const batch = waiting;
      waiting = new Set();
      const predicate = (query: Query) => shows(query, batch);
      // A first load is joined, not restarted, and its answer may predate the update.
      const loading = queryClient.getQueryCache().findAll({ predicate, fetchStatus: 'fetching' });
      await Promise.allSettled(loading.map((query) => query.promise));
      const startedAt = performance.now();
      await queryClient.invalidateQueries({ predicate });
      // The slower the server answers, the more room it gets for its real work.
      const took = performance.now() - startedAt;
      await sleep(Math.min(Math.max(2 * took, SHORTEST_PAUSE_MS), LONGEST_PAUSE_MS));
    }
    isRefreshing = false;
  };
}

async function follow(refresh: (topics: Topic[]) => Promise<void>, signal: AbortSignal) {
  let failures = 0;
  for (let attempt = 1; !signal.aborted; attempt++) {
    try {
      for await (const { topics, quietMs = 0 } of await client.overview.updates(undefined, {
        signal,
      })) {
        failures = 0;
        offlineSince.set(null);
        // A page that has just read everything need not do so again, unless that may have failed.
        const isCurrent = attempt === 1 && quietMs > pageAgeMs();
        if (!isCurrent) void refresh(topics);
      }
    } catch (error) {
      if (hasStatus(error, 401)) sessionEnded.set(true);
      // Somebody who has lost every role is told so by the page, and is not offline.
      if (hasStatus(error, 403)) {
        await refresh(['settings']);
        await sleep(LONGEST_RETRY_MS);
        continue;
      }
    }
    if (signal.aborted) return;
    // One broken stream is routine behind a proxy, and is mended before anybody need know.
    if (failures > 0) offlineSince.set(offlineSince.get() ?? new Date().toISOString());
    await sleep(Math.min(250 * 2 ** failures++, LONGEST_RETRY_MS));
  }
}

/** Keeps every query current until the returned function is called. */
export function followUpdates(queryClient: QueryClient): () => void {
  const refresh = createRefresher(queryClient);
  let stream = new AbortController();

  // Browsers allow six connections to a server, so hidden tabs give theirs back.
  function followWhileVisible() {
    stream.abort();
    stream = new AbortController();
    if (!document.hidden) void follow(refresh, stream.signal);
  }

  followWhileVisible();
  document.addEventListener('visibilitychange', followWhileVisible);
  return () => {
    document.removeEventListener('visibilitychange', followWhileVisible);
    stream.abort();
  };
}
