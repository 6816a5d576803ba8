import { client } from '@/components/api/client';
import type { DriftRow, Status } from '@/lib/api/types';
import { allPages } from './all-pages';

export type Report = Awaited<ReturnType<typeof loadReport>>;

export type Tally = Partial<Record<Status, number>>;

/** The same difference, with every host that has it. `since` is when it was first seen on any. */
export type Finding = DriftRow & { hosts: string[] };

function tally(statuses: Status[]): Tally {
  const counts: Tally = {};
  for (const status of statuses) counts[status] = (counts[status] ?? 0) + 1;
  return counts;
}

function findingsIn(oldestFirst: DriftRow[]): Finding[] {
  const findings = new Map<string, Finding>();
  for (const row of oldestFirst) {
    const key = JSON.stringify([row.group, row.kind, row.waiver]);
    const finding = findings.get(key) ?? { ...row, hosts: [] };
    finding.hosts.push(row.host);
    findings.set(key, finding);
  }
  for (const { hosts } of findings.values()) hosts.sort();
  return [...findings.values()].sort((left, right) => right.hosts.length - left.hosts.length);
}

async function statusesByConfiguration(target?: string) {
  const rows = await allPages(
    async (paging) => {
      const { configurations, hosts, total } = await client.overview.matrix({ target, ...paging });
      const items = hosts.map(({ name, cells }) => ({
        name,
        statuses: new Map(configurations.map((each, index) => [each, cells[index]])),
      }));
      return { items, total };
    },
    ({ name }) => name,
  );
  return (configuration: string) =>
    tally(rows.flatMap(({ statuses }) => statuses.get(configuration) ?? []));
}

/** Everything that the report shows, for the hosts that `target` matches. */
export async function loadReport(target?: string) {
  const drift = (waived: boolean) =>
    allPages(
      (paging) => client.drift.list({ target, waived, sort: 'oldest', ...paging }),
      ({ id }) => id,
    );
  const [hosts, configurations, countsOf, open, waived] = await Promise.all([
    allPages(
      (paging) => client.hosts.list({ target, ...paging }),
      ({ name }) => name,
    ),
    client.configurations.list(),
    statusesByConfiguration(target),
    drift(false),
    drift(true),
  ]);
  return {
    at: new Date().toISOString(),
    target,
    hosts,
    counts: tally(hosts.map(({ status }) => status)),
    configurations: configurations
      .map(({ name, revision }) => ({ name, revision, counts: countsOf(name) }))
      .filter(({ counts }) => !target || Object.keys(counts).length > 0),
    open: findingsIn(open),
    waived: findingsIn(waived),
  };
}
