import { InlineChange } from '@/components/diff/inline-change';
import { PropertyName } from '@/components/diff/property-diff';
import { BEFORE_AND_AFTER, ValueDiff } from '@/components/diff/value-diff';
import { ResourceName } from '@/components/resources/resource-name';
import { paths } from '@/components/shell/paths';
import { Disclosure } from '@/components/ui/disclosure';
import { formatMoment } from '@/components/ui/format';
import { Link, NameLink } from '@/components/ui/link';
import { Label } from '@/components/ui/status';
import { Output } from '@/components/ui/text';
import type { EventKind, HistoryEvent } from '@/lib/api/types';
import { EVENT_KINDS } from './event-kinds';

const MEANINGS: Partial<Record<EventKind, string>> = {
  corrected: 'A correction: the host had drifted, and was put back as declared.',
  changed: 'An intended change: a newly declared value was applied.',
  resolved: 'The drift went away without a fix.',
};

const hasValues = ({ before, after }: HistoryEvent) => before !== null || after !== null;

const mood = ({ kind }: HistoryEvent) => (kind === 'drifted' ? { 'data-drifting': '' } : {});

const creditOf = ({ kind, actor }: HistoryEvent) =>
  `${EVENT_KINDS[kind].actorIs === 'author' ? 'by' : 'seen by'} ${actor}`;

function EventDetails({ event }: { event: HistoryEvent }) {
  const { host, configuration, revision, resource, property, run } = event;
  return (
    <>
      {MEANINGS[event.kind] && <p className="text-muted">{MEANINGS[event.kind]}</p>}
      {hasValues(event) && (
        <div {...mood(event)}>
          <ValueDiff {...event} labels={BEFORE_AND_AFTER} />
        </div>
      )}
      {event.note && <Output failed={event.kind === 'failed'}>{event.note}</Output>}
      <p className="flex flex-wrap gap-x-4 gap-y-1 text-xs text-muted">
        <span>
          {formatMoment(event.at)}, {creditOf(event)}
        </span>
        {run && (
          <Link href={paths.run(run)} className="link">
            Run #{run}
          </Link>
        )}
        {configuration && (
          <Link
            href={paths.configuration(configuration, { tab: 'revisions', revision })}
            className="link"
          >
            {configuration}
            {revision !== null && `, revision ${revision}`}
          </Link>
        )}
        <Link href={paths.history({ tab: 'moment', host, at: event.at })} className="link">
          The host at this moment
        </Link>
        {resource && (
          <Link href={paths.history({ host, configuration, resource })} className="link">
            History of this resource
          </Link>
        )}
        {property && (
          <Link href={paths.history({ host, configuration, resource, property })} className="link">
            History of this property
          </Link>
        )}
      </p>
    </>
  );
}

export function EventRow({ event, showHost }: { event: HistoryEvent; showHost: boolean }) {
  const look = EVENT_KINDS[event.kind];
  const summary = (
    <>
      <time
        dateTime={event.at}
        title={formatMoment(event.at)}
        className="text-xs whitespace-nowrap text-muted tabular-nums"
      >
        {new Date(event.at).toLocaleTimeString(undefined, {
          timeStyle: 'medium',
          hourCycle: 'h23',
        })}
      </time>
      <span className="w-26">
        <Label look={look} />
      </span>
      {showHost && (
        <span className="flex w-28 min-w-0">
          <NameLink href={paths.host(event.host)}>{event.host}</NameLink>
        </span>
      )}
      {event.resource && (
        <span className="flex min-w-0 basis-full items-baseline gap-2 @4xl:basis-[24%]">
          <ResourceName name={event.resource} type={null} />
          {event.property && (
            <span className="flex min-w-0 text-muted">
              <PropertyName property={event.property} />
            </span>
          )}
        </span>
      )}
      <span {...mood(event)} className="flex min-w-0 basis-full @4xl:flex-1 @4xl:basis-0">
        {hasValues(event) ? (
          <InlineChange {...event} labels={BEFORE_AND_AFTER} />
        ) : (
          <span className="truncate text-muted">{event.note}</span>
        )}
      </span>
      <span className="truncate text-xs text-muted @4xl:w-32 @4xl:text-right">
        {creditOf(event)}
      </span>
    </>
  );
  const label = [look.label, event.property, event.resource, `on ${event.host}`]
    .filter(Boolean)
    .join(' ');
  return (
    <Disclosure label={label} summary={summary}>
      <EventDetails event={event} />
    </Disclosure>
  );
}
