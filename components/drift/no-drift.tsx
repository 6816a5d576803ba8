import { useQuery } from '@tanstack/react-query';
import { CircleCheck, CircleDashed } from 'lucide-react';
import { api } from '@/components/api/client';
import { paths } from '@/components/shell/paths';
import { ButtonLink } from '@/components/ui/button';
import { Empty } from '@/components/ui/empty';
import { countOf, sum } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import type { StatusCounts } from '@/lib/api/types';

function Verdict({ hosts }: { hosts: StatusCounts }) {
  const total = sum(Object.values(hosts));
  const unknown = hosts.unreachable + hosts.failed + hosts.stale + hosts.unchecked;
  if (total === 0) {
    return (
      <Empty
        icon={CircleDashed}
        title="Nothing has been checked yet"
        action={<ButtonLink href={paths.overview()}>Get started</ButtonLink>}
      >
        Add a host and assign it a configuration. Whatever differs will appear here.
      </Empty>
    );
  }
  if (unknown > 0) {
    return (
      <Empty
        icon={CircleDashed}
        title="No known drift"
        action={<ButtonLink href={paths.hosts({ sort: 'status' })}>See those hosts</ButtonLink>}
      >
        The state of {countOf(unknown, 'host')} is not fully known, so there may be more.
      </Empty>
    );
  }
  return (
    <Empty icon={CircleCheck} tone="good" title="No drift">
      Every host is as declared. New drift appears here as soon as a check finds it.
    </Empty>
  );
}

/** An empty list of drift is good news only when every host has been seen. */
export function NoDrift() {
  const overview = useQuery(api.overview.get.queryOptions());
  return <Loaded query={overview}>{({ hosts }) => <Verdict hosts={hosts} />}</Loaded>;
}
