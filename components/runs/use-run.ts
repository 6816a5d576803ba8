import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import type { Inputs, RunSummary } from '@/lib/api/types';

const POLL_MS = 2000;

export const isActive = (run: Pick<RunSummary, 'status'>) =>
  run.status === 'queued' || run.status === 'running';

/** A run is also polled, as somebody is waiting for it and the update stream may be down. */
export const whileActive = ({ state }: { state: { data?: RunSummary } }) =>
  state.data && isActive(state.data) ? POLL_MS : false;

export const useRun = (input: Inputs['runs']['get']) =>
  useQuery(
    api.runs.get.queryOptions({
      input,
      placeholderData: keepPreviousData,
      refetchInterval: whileActive,
    }),
  );

export const useActiveRuns = () =>
  useQuery(api.runs.list.queryOptions({ input: { active: true, pageSize: 5 } }));
