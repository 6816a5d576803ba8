import { instanceKey, ResourceName } from '@/components/resources/resource-name';
import { paths } from '@/components/shell/paths';
import { Disclosure } from '@/components/ui/disclosure';
import { countOf } from '@/components/ui/format';
import { NameLink } from '@/components/ui/link';
import { useShowMore } from '@/components/ui/show-more';
import { StatusIcon, StatusLabel } from '@/components/ui/status';
import { StatusCounts } from '@/components/ui/status-counts';
import { Output } from '@/components/ui/text';
import type { Progress, RunHostView, RunKind } from '@/lib/api/types';
import { RunResource } from './run-resource';
import { durationOf } from './run-words';

const RECENT_INSTANCES = 6;
const MOST_OPEN_RESOURCES = 5;

/** One line on what a host is doing, or how it ended. */
export function HostOutcome({ host }: { host: RunHostView }) {
  if (host.progress) {
    const { doing, finished } = host.progress;
    return (
      <span className="truncate text-muted">
        {doing}
        {finished.length > 0 && ` · ${countOf(finished.length, 'resource')} done`}
      </span>
    );
  }
  if (host.error) {
    return (
      <span className="truncate text-muted" title={host.error}>
        {host.error}
      </span>
    );
  }
  return <StatusCounts counts={host.resourceCounts} />;
}

function RecentInstances({ progress }: { progress: Progress }) {
  return (
    <ul className="flex flex-col gap-1">
      {progress.finished.slice(-RECENT_INSTANCES).map((instance, index) => (
        <li key={index} className="flex items-center gap-2">
          <StatusIcon status={instance.status} />
          <ResourceName {...instance} />
        </li>
      ))}
    </ul>
  );
}

function Resources({ host, kind }: { host: RunHostView; kind: RunKind }) {
  const { shown, more } = useShowMore(host.resources, 100);
  const startOpen = host.resources.length <= MOST_OPEN_RESOURCES;
  return (
    <div className="overflow-clip rounded-md border">
      <ul className="divide-y">
        {shown.map((resource) => (
          <RunResource
            key={instanceKey(resource)}
            resource={resource}
            kind={kind}
            startOpen={startOpen || resource.status === 'failed'}
          />
        ))}
      </ul>
      {more}
    </div>
  );
}

export function RunHost(props: { host: RunHostView; kind: RunKind; startOpen: boolean }) {
  const { host, kind, startOpen } = props;
  const hasDetails = Boolean(host.error || host.resources.length || host.progress?.finished.length);
  const summary = (
    <>
      <span className="w-26">
        <StatusLabel status={host.status} />
      </span>
      <span className="flex min-w-0 basis-48 max-sm:flex-1 max-sm:basis-24">
        <NameLink href={paths.host(host.name)} className="font-medium">
          {host.name}
        </NameLink>
      </span>
      <span className="flex min-w-0 flex-1 basis-56">
        <HostOutcome host={host} />
      </span>
      <span className="text-xs text-muted tabular-nums max-sm:hidden">
        {durationOf(host.startedAt, host.finishedAt)}
      </span>
    </>
  );
  return (
    <Disclosure label={host.name} summary={summary} startOpen={startOpen}>
      {hasDetails && (
        <>
          {host.error && <Output failed>{host.error}</Output>}
          {host.progress && <RecentInstances progress={host.progress} />}
          {host.resources.length > 0 && <Resources host={host} kind={kind} />}
        </>
      )}
    </Disclosure>
  );
}
