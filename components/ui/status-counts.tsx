import clsx from 'clsx';
import { formatNumber } from './format';
import { Link } from './link';
import { STATUS_LOOKS, type AnyStatus } from './status';

export type Counts<Key extends AnyStatus> = Partial<Record<Key, number>>;

const ORDER = Object.keys(STATUS_LOOKS) as AnyStatus[];

/** The statuses that occur, always in the same order. */
export function occurring<Key extends AnyStatus>(counts: Counts<Key>): [Key, number][] {
  return (ORDER as Key[]).flatMap((status) => {
    const count = counts[status];
    return count ? [[status, count] as [Key, number]] : [];
  });
}

const describe = (status: AnyStatus, count: number) =>
  `${formatNumber(count)} ${STATUS_LOOKS[status].label.toLowerCase()}`;

/** Shares of a whole, as one thin bar. */
export function StatusBar(props: { counts: Counts<AnyStatus>; className?: string }) {
  const parts = occurring(props.counts);
  const label = parts.map(([status, count]) => describe(status, count)).join(', ') || 'No hosts';
  return (
    <div
      role="img"
      aria-label={label}
      title={label}
      className={clsx('flex h-1.5 gap-px overflow-hidden rounded-full bg-hover', props.className)}
    >
      {parts.map(([status, count]) => (
        <span
          key={status}
          data-tone={STATUS_LOOKS[status].tone}
          style={{ flexGrow: count }}
          className={clsx(
            'min-w-1',
            status === 'running' && 'opacity-30',
            status !== 'queued' && 'bg-tone-solid',
          )}
        />
      ))}
    </div>
  );
}

interface StatusCountsProps<Key extends AnyStatus> {
  counts: Counts<Key>;
  href?: (status: Key) => string;
  /** Leaves the words to the tooltips. */
  compact?: boolean;
}

/** "3 compliant, 1 drifted", each with its icon and leading to the list behind it. */
export function StatusCounts<Key extends AnyStatus>(props: StatusCountsProps<Key>) {
  return (
    <span className="inline-flex flex-wrap items-center gap-x-3 align-top">
      {occurring(props.counts).map(([status, count]) => {
        const { icon: Icon, tone } = STATUS_LOOKS[status];
        const shared = {
          'data-tone': tone,
          title: describe(status, count),
          className:
            'inline-flex min-h-6 min-w-6 items-center gap-1 whitespace-nowrap tabular-nums',
          children: (
            <>
              <Icon className="text-tone" />
              {props.compact && <span aria-hidden>{formatNumber(count)}</span>}
              <span className={clsx(props.compact && 'sr-only')}>{describe(status, count)}</span>
            </>
          ),
        };
        if (!props.href) return <span key={status} {...shared} />;
        const className = `${shared.className} quiet-link`;
        return <Link key={status} {...shared} className={className} href={props.href(status)} />;
      })}
    </span>
  );
}
