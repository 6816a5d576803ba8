import { HostOutcome } from '@/components/runs/run-host';
import { hostTotal } from '@/components/runs/run-words';
import { countOf } from '@/components/ui/format';
import { StatusLabel } from '@/components/ui/status';
import { StatusBar } from '@/components/ui/status-counts';
import type { RunDetail } from '@/lib/api/types';

export const HOSTS_SHOWN = 8;

/** The whole run as a bar, over its first hosts. */
export function RunProgress({ run }: { run: RunDetail }) {
  const hosts = run.hosts.slice(0, HOSTS_SHOWN);
  const others = hostTotal(run) - hosts.length;
  return (
    <>
      <StatusBar counts={run.hostCounts} />
      <ul aria-label="Hosts" className="divide-y rounded-md border">
        {hosts.map((host) => (
          <li key={host.name} className="flex min-h-9 flex-wrap items-center gap-x-3 px-3 py-1">
            <span className="w-26">
              <StatusLabel status={host.status} />
            </span>
            <span className="w-44 truncate font-medium">{host.name}</span>
            <span className="flex min-w-0 flex-1 basis-48">
              <HostOutcome host={host} />
            </span>
          </li>
        ))}
        {others > 0 && <li className="px-3 py-2 text-muted">and {countOf(others, 'more host')}</li>}
      </ul>
    </>
  );
}
