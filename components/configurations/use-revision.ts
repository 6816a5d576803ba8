import { skipToken, useQuery } from '@tanstack/react-query';
import { api } from '@/components/api/client';

/** Asks for nothing when `number` is 0, the revision before the first. */
export const useRevision = (name: string, number: number) =>
  useQuery(
    api.configurations.revision.queryOptions({ input: number > 0 ? { name, number } : skipToken }),
  );
