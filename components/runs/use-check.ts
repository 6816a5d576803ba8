import { useMutation } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { toast } from 'sonner';
import { client } from '@/components/api/client';
import { paths } from '@/components/shell/paths';
import { occurring } from '@/components/ui/status-counts';
import type { NewRun, RunSummary } from '@/lib/api/types';
import { progressOf } from './run-words';
import { isActive } from './use-run';

/** What a run covers. An empty one covers the whole fleet. */
export type Scope = Omit<NewRun, 'kind'>;

const FIRST_POLL_MS = 300;
const SLOWEST_POLL_MS = 2000;

function outcomeOf(run: RunSummary): string {
  const parts = occurring(run.hostCounts).map(([status, count]) => `${count} ${status}`);
  return `${run.status === 'cancelled' ? 'Check cancelled' : 'Checked'}: ${parts.join(', ')}`;
}

/** Checks without leaving the page, and reports progress and the outcome in a toast. */
export function useCheck() {
  const router = useRouter();
  return useMutation({
    async mutationFn(scope: Scope) {
      let run: RunSummary = await client.runs.start({ ...scope, kind: 'check' });
      const { id } = run;
      const action = { label: 'View run', onClick: () => router.push(paths.run(id)) };
      const options = { id: `run-${id}`, action };
      try {
        for (
          let wait = FIRST_POLL_MS;
          isActive(run);
          wait = Math.min(wait * 1.3, SLOWEST_POLL_MS)
        ) {
          toast(`Checking… ${progressOf(run)} done`, { ...options, duration: Infinity });
          await new Promise((resolve) => setTimeout(resolve, wait));
          run = await client.runs.get({ id, resources: 'none', pageSize: 1 });
        }
      } catch (error) {
        toast.dismiss(options.id);
        throw error;
      }
      toast(outcomeOf(run), { ...options, duration: 5000 });
    },
  });
}
