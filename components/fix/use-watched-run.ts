import { skipToken, useQuery } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import { isActive, whileActive } from '@/components/runs/use-run';
import { HOSTS_SHOWN } from './run-progress';

/** Follows a run cheaply, and reads its results for every host once, when it has ended. */
export function useWatchedRun(id: string | undefined) {
  const progress = useQuery(
    api.runs.get.queryOptions({
      input: id ? { id, resources: 'none', pageSize: HOSTS_SHOWN } : skipToken,
      refetchInterval: whileActive,
    }),
  );
  const hasEnded = progress.data !== undefined && !isActive(progress.data);
  const results = useQuery(
    api.runs.get.queryOptions({
      input: id && hasEnded ? { id, resources: 'notable' } : skipToken,
      staleTime: 'static',
    }),
  );
  return {
    run: results.data ?? progress.data,
    ended: results.data,
    error: results.data ? null : (results.error ?? progress.error),
  };
}
