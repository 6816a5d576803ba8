'use client';

import { useQuery } from '@tanstack/react-query';
import { Printer, RefreshCw, Server } from 'lucide-react';
import { useQueryState } from 'nuqs';
import { useMe } from '@/components/account/roles';
import { TargetFilter } from '@/components/hosts/target-filter';
import { paths } from '@/components/shell/paths';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Empty, NoMatches } from '@/components/ui/empty';
import { formatNumber } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNotice } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import { StatusBar, StatusCounts } from '@/components/ui/status-counts';
import { useDebounced } from '@/components/ui/use-debounced';
import { countProperties, Findings } from './findings';
import { loadReport, type Report } from './load-report';
import { compliantShare, ConfigurationsCard, HostsCard } from './report-tables';

function Summary({ hosts, counts, open, waived }: Report) {
  const figures = [
    ['Hosts compliant', compliantShare(counts)],
    ['Hosts', formatNumber(hosts.length)],
    ['Properties that differ', formatNumber(countProperties(open))],
    ['Waived', formatNumber(countProperties(waived))],
  ];
  return (
    <Card padded title="Summary">
      <dl className="grid grid-cols-2 gap-4 sm:grid-cols-4">
        {figures.map(([name, figure]) => (
          <div key={name}>
            <dt className="text-muted">{name}</dt>
            <dd className="text-2xl font-semibold tracking-tight tabular-nums">{figure}</dd>
          </div>
        ))}
      </dl>
      <div className="flex flex-col gap-2">
        <StatusBar counts={counts} />
        <StatusCounts counts={counts} />
      </div>
    </Card>
  );
}

function Provenance({ at, target }: Report) {
  const me = useMe().data;
  const time = new Date(at).toLocaleString(undefined, { dateStyle: 'long', timeStyle: 'long' });
  return (
    <span>
      {target ? `Hosts that match ${target}` : 'All hosts'}, as of {time}.
      {me && ` Made by ${me.name}.`}
    </span>
  );
}

export function ReportPage() {
  const [typed, setTarget] = useQueryState('target');
  const target = useDebounced(typed?.trim() || undefined, 400);
  // It stands still, unlike other pages, so that what was read is what is printed.
  const report = useQuery({
    queryKey: ['report', target],
    queryFn: () => loadReport(target),
    staleTime: Infinity,
    gcTime: 0,
  });
  const actions = (
    <>
      <TargetFilter value={typed ?? undefined} onChange={(next) => void setTarget(next)} />
      <Button icon={RefreshCw} busy={report.isRefetching} onClick={() => void report.refetch()}>
        Refresh
      </Button>
      <Button
        variant="primary"
        icon={Printer}
        disabled={!report.data?.hosts.length}
        onClick={() => window.print()}
      >
        Print
      </Button>
    </>
  );
  const empty = target ? (
    <NoMatches things="hosts" onClear={() => void setTarget(null)} />
  ) : (
    <Empty icon={Server} title="No hosts yet">
      Add a host and assign it a configuration, and there will be something to report.
    </Empty>
  );

  return (
    <Page
      title="Compliance report"
      parent={{ label: 'History', href: paths.history() }}
      summary={report.data && <Provenance {...report.data} />}
      actions={actions}
    >
      {report.isRefetchError && <ErrorNotice error={report.error} />}
      <Loaded query={report}>
        {(data) =>
          data.hosts.length === 0 ? (
            <Card>{empty}</Card>
          ) : (
            <>
              <Summary {...data} />
              <ConfigurationsCard {...data} />
              <Findings title="Open drift" none="No check has found any." findings={data.open} />
              <Findings title="Waivers" none="Nothing is waived." findings={data.waived} />
              <HostsCard {...data} />
            </>
          )
        }
      </Loaded>
    </Page>
  );
}
