'use client';

import { useQuery } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import { FixButton } from '@/components/fix/fix-button';
import { CheckButton } from '@/components/runs/check-button';
import { countOf, formatNumber, sum } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import type { Overview } from '@/lib/api/types';
import { FirstRun, isFirstRun } from './first-run';
import { HostsInTrouble, LatestRuns, WidespreadDrift } from './overview-cards';
import { StatusTiles } from './status-tiles';

const totalOf = ({ hosts }: Overview) => sum(Object.values(hosts));
const differingOf = ({ drift }: Overview) => drift.drifted + drift.pending;

function verdictOf(overview: Overview): string {
  const [total, differing] = [totalOf(overview), differingOf(overview)];
  if (total === 0) return 'Keep every host as you declared it.';
  if (overview.hosts.compliant === total) return 'Every host is as declared.';
  const hosts = `${formatNumber(overview.hosts.compliant)} of ${countOf(total, 'host')} as declared`;
  return differing > 0
    ? `${hosts}. ${countOf(differing, 'property differs', 'properties differ')}.`
    : `${hosts}.`;
}

function Actions({ overview }: { overview: Overview }) {
  if (totalOf(overview) === 0) return null;
  return (
    <>
      <CheckButton scope={{}}>Check all</CheckButton>
      {differingOf(overview) > 0 && (
        <FixButton subject="all drift" scope={{}}>
          Fix all
        </FixButton>
      )}
    </>
  );
}

export function OverviewPage() {
  const query = useQuery(api.overview.get.queryOptions());
  const { data } = query;
  return (
    <Page
      title="Overview"
      summary={data && verdictOf(data)}
      actions={data && <Actions overview={data} />}
    >
      <Loaded query={query}>
        {(overview) => (
          <>
            {isFirstRun(overview) && <FirstRun overview={overview} />}
            {totalOf(overview) > 0 && <StatusTiles hosts={overview.hosts} />}
            {!isFirstRun(overview) && <WidespreadDrift />}
            {totalOf(overview) > 0 && (
              <div className="grid auto-cols-fr items-start gap-4 xl:grid-flow-col">
                <HostsInTrouble />
                <LatestRuns />
              </div>
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}
