import { useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { useId, useMemo, useState, type ComponentProps } from 'react';
import { api } from '@/components/api/client';
import { shortType } from '@/components/resources/resource-name';
import { paths } from '@/components/shell/paths';
import { Card } from '@/components/ui/card';
import { SearchBox } from '@/components/ui/filters';
import { formatNumber } from '@/components/ui/format';
import { Link } from '@/components/ui/link';
import { Notice } from '@/components/ui/notice';
import { useShowMore } from '@/components/ui/show-more';
import { StatusIcon } from '@/components/ui/status';
import type { ConfigurationDetail, DriftKind } from '@/lib/api/types';
import { dependenciesOf, keyOf, layOut, NODE, type Dependency, type Instance } from './layout';

/** More are slow to place, and too many to read. */
const MOST_DRAWN = 150;

interface Context {
  configuration: string;
  drift: Map<string, DriftKind>;
}

function Node(props: Context & { instance: Instance } & Partial<ComponentProps<typeof Link>>) {
  const { configuration, drift, instance, className, ...link } = props;
  const kind = drift.get(keyOf(instance));
  const after = instance.dependsOn.map(({ name }) => name).join(', ');
  return (
    <Link
      {...link}
      href={paths.configuration(configuration, { line: instance.line })}
      title={`${instance.name}, on line ${instance.line}`}
      className={clsx(
        'flex items-center gap-2 rounded-lg border border-edge bg-raised px-3 shadow-card hover:border-accent',
        className,
      )}
    >
      <span className="min-w-0 flex-1">
        <span className="block truncate font-medium">{instance.name}</span>{' '}
        <span className="block truncate text-xs leading-4 text-muted">
          {shortType(instance.type)}
        </span>
        {after && <span className="sr-only">, after {after}</span>}
      </span>
      {kind && <StatusIcon status={kind} />}
    </Link>
  );
}

function Drawing(props: Context & { instances: Instance[]; dependencies: Dependency[] }) {
  const { instances, dependencies, ...context } = props;
  const { width, height, nodes, edges } = useMemo(
    () => layOut(instances, dependencies),
    [instances, dependencies],
  );
  const [pointed, setPointed] = useState<string>();
  const arrow = useId();
  return (
    <div className="max-h-[70dvh] overflow-auto bg-[radial-gradient(var(--color-line)_1px,transparent_0)] bg-size-[16px_16px] p-2">
      <div
        role="group"
        aria-label="Dependency graph"
        className="relative mx-auto"
        style={{ width, height }}
      >
        <svg aria-hidden width={width} height={height} fill="none" strokeWidth={1.25}>
          <marker
            id={arrow}
            viewBox="0 0 8 8"
            refX={8}
            refY={4}
            markerWidth={6}
            markerHeight={6}
            orient="auto"
          >
            <path d="M0,0L8,4L0,8z" className="fill-muted" />
          </marker>
          {edges.map(({ from, to, path, isMembership }) => (
            <path
              key={from + to}
              d={path}
              markerEnd={`url(#${arrow})`}
              strokeDasharray={isMembership ? '3 3' : undefined}
              className={pointed === from || pointed === to ? 'stroke-accent' : 'stroke-muted/60'}
            />
          ))}
        </svg>
        {nodes.map(({ instance, left, top }) => (
          <Node
            key={keyOf(instance)}
            {...context}
            instance={instance}
            className="absolute"
            style={{ ...NODE, left, top }}
            onPointerEnter={() => setPointed(keyOf(instance))}
            onFocus={() => setPointed(keyOf(instance))}
            onPointerLeave={() => setPointed(undefined)}
          />
        ))}
      </div>
    </div>
  );
}

/** What the search finds, with its neighbours; and apart from those, what has no neighbour. */
function partition(all: Instance[], search: string) {
  const everyDependency = dependenciesOf(all);
  const isFound = ({ name, type }: Instance) =>
    `${name} ${type}`.toLowerCase().includes(search.trim().toLowerCase());
  const found = new Set(all.filter(isFound).map(keyOf));
  const dependencies = everyDependency.filter(({ from, to }) => found.has(from) || found.has(to));
  const linked = new Set(dependencies.flatMap(({ from, to }) => [from, to]));
  return {
    dependencies,
    connected: all.filter((instance) => linked.has(keyOf(instance))),
    alone: all.filter((instance) => isFound(instance) && !linked.has(keyOf(instance))),
  };
}

export function DependencyGraph({
  configuration: { name, analysis },
}: {
  configuration: ConfigurationDetail;
}) {
  const [search, setSearch] = useState('');
  const { dependencies, connected, alone } = useMemo(
    () => partition(analysis.instances, search),
    [analysis, search],
  );
  const { shown, more } = useShowMore(alone, 60);
  const groups =
    useQuery(api.drift.groups.queryOptions({ input: { configuration: name, pageSize: 200 } })).data
      ?.items ?? [];
  const drift = new Map(
    groups.map((group) => [keyOf({ ...group, name: group.resource }), group.kind]),
  );
  const context = { configuration: name, drift };

  return (
    <>
      <div className="flex">
        <SearchBox
          label="Focus on a resource"
          value={search}
          onChange={(text) => setSearch(text ?? '')}
        />
      </div>
      {connected.length > MOST_DRAWN && (
        <Notice tone="neutral">
          {formatNumber(connected.length)} resources depend on each other, which is too many to
          draw. Search for one to see its neighbours.
        </Notice>
      )}
      {connected.length > 0 && connected.length <= MOST_DRAWN && (
        <Card title="Dependencies" note="An arrow leads from what runs first to what waits for it">
          <Drawing {...context} instances={connected} dependencies={dependencies} />
        </Card>
      )}
      {alone.length > 0 && (
        <Card title="Independent" note="Nothing waits for these, and they wait for nothing">
          <div className="grid grid-cols-[repeat(auto-fill,minmax(10rem,1fr))] gap-3 p-4">
            {shown.map((instance) => (
              <Node key={keyOf(instance)} {...context} instance={instance} className="h-12" />
            ))}
          </div>
          {more}
        </Card>
      )}
      {connected.length + alone.length === 0 && <p className="text-muted">No resources to show.</p>}
    </>
  );
}
