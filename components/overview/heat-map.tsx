import { keepPreviousData, useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { useState } from 'react';
import { api } from '@/components/api/client';
import { paths } from '@/components/shell/paths';
import { Card } from '@/components/ui/card';
import { Link, NameLink } from '@/components/ui/link';
import { Loaded } from '@/components/ui/loaded';
import { Pager } from '@/components/ui/paged';
import { STATUS_LOOKS } from '@/components/ui/status';
import type { Matrix, Status } from '@/lib/api/types';

const PAGE_SIZE = 16;

function Cell(props: { host: string; configuration: string; status: Status | null }) {
  const { host, configuration, status } = props;
  if (!status) {
    return (
      <span className="block h-6 rounded-sm bg-sunken">
        <span className="sr-only">Not assigned</span>
      </span>
    );
  }
  const { label, icon: Icon, tone } = STATUS_LOOKS[status];
  const differs = status === 'drifted' || status === 'pending';
  const description = `${configuration} on ${host}: ${label}`;
  return (
    <Link
      href={differs ? paths.drift({ host, configuration }) : paths.host(host)}
      // The headings lead to the same places, without a stop at each of hundreds of cells.
      tabIndex={-1}
      title={description}
      aria-label={description}
      data-tone={tone}
      className={clsx(
        'grid h-6 place-items-center rounded-sm text-tone ring-tone-solid hover:ring',
        status === 'compliant' ? 'bg-tone-solid/15' : 'bg-tone-solid/35',
      )}
    >
      <Icon className={clsx(status === 'compliant' && 'opacity-70')} />
    </Link>
  );
}

function Grid({ matrix: { configurations, hosts } }: { matrix: Matrix }) {
  // Rows are configurations, less those that none of these hosts has.
  const rows = configurations
    .map((name, index) => ({ name, cells: hosts.map((host) => host.cells[index] ?? null) }))
    .filter(({ cells }) => cells.some(Boolean));
  return (
    <div className="relative max-h-96 overflow-auto py-2.5 pr-3.5">
      <table
        aria-label="Status of each configuration on each host"
        style={{
          minWidth: `${7 + hosts.length * 1.65}rem`,
          maxWidth: `${7 + hosts.length * 4}rem`,
        }}
        className="w-full table-fixed border-separate border-spacing-0.5 text-xs"
      >
        <thead>
          <tr>
            <td className="sticky left-0 z-1 w-28 bg-surface" />
            {hosts.map(({ name }) => (
              <th key={name} scope="col" className="pb-1 align-bottom font-normal text-muted">
                <NameLink
                  href={paths.host(name)}
                  className="mx-auto block max-h-20 rotate-180 leading-6 [writing-mode:vertical-rl]"
                >
                  {name}
                </NameLink>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ name, cells }) => (
            <tr key={name}>
              <th
                scope="row"
                className="sticky left-0 z-1 bg-surface pr-2 pl-3.5 text-left font-medium"
              >
                <NameLink href={paths.configuration(name)} className="block leading-6">
                  {name}
                </NameLink>
              </th>
              {hosts.map((host, index) => (
                <td key={host.name} className="p-0">
                  <Cell host={host.name} configuration={name} status={cells[index] ?? null} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function HeatMap() {
  const [page, setPage] = useState(1);
  const query = useQuery(
    api.overview.matrix.queryOptions({
      input: { page, pageSize: PAGE_SIZE },
      placeholderData: keepPreviousData,
    }),
  );
  return (
    <Card title="Hosts by configuration" note="Worst first">
      <Loaded query={query}>
        {(matrix) => (
          <>
            <Grid matrix={matrix} />
            <Pager page={page} pageSize={PAGE_SIZE} total={matrix.total} onPage={setPage} />
          </>
        )}
      </Loaded>
    </Card>
  );
}
