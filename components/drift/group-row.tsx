import clsx from 'clsx';
import { useState } from 'react';
import { InlineChange } from '@/components/diff/inline-change';
import { PropertyName } from '@/components/diff/property-diff';
import { ACTUAL_AND_EXPECTED, ValueDiff } from '@/components/diff/value-diff';
import { ResourceName } from '@/components/resources/resource-name';
import { paths } from '@/components/shell/paths';
import { Expander } from '@/components/ui/disclosure';
import { formatMoment } from '@/components/ui/format';
import { Link } from '@/components/ui/link';
import { clickableRow, ROW_HOVER } from '@/components/ui/row';
import { SelectRow } from '@/components/ui/selection';
import { StatusLabel } from '@/components/ui/status';
import { RelativeTime } from '@/components/ui/time';
import type { Selection } from '@/components/ui/use-selection';
import type { DriftGroup } from '@/lib/api/types';
import { AnswerButtons, RowAnswers } from './answers';
import { subjectOf, whereOf } from './drift-words';
import { GroupHosts } from './group-hosts';
import { pickedGroup, type Within } from './picks';

/** Shared with the list's heading. Widths follow the card, which is narrower on the overview. */
export const CELLS = {
  row: 'flex items-center gap-2.5 px-3 @md:gap-3 @md:px-4',
  columns: 'flex min-w-0 flex-1 flex-wrap items-center gap-x-3 gap-y-1',
  status: 'w-20 shrink-0 @max-4xl:order-2 @max-4xl:w-auto @4xl:order-none',
  resource: 'flex min-w-0 basis-full flex-col @4xl:basis-[25%]',
  change: 'flex min-w-0 basis-full @4xl:flex-1 @4xl:basis-0',
  hosts: 'truncate @max-4xl:order-3 @max-4xl:max-w-36 @4xl:w-24',
  since: 'text-muted @max-4xl:order-4 @4xl:w-20',
  actions: 'flex shrink-0 items-center justify-end gap-1 empty:hidden @max-md:flex-col',
};

interface GroupRowProps {
  group: DriftGroup;
  within: Within;
  selection?: Selection;
  startOpen?: boolean;
}

function GroupDetails({ group, within }: GroupRowProps) {
  const { configuration, resource, property } = group;
  return (
    <div className="flex flex-col gap-3 border-t bg-sunken/50 p-3 sm:p-4">
      <ValueDiff
        before={group.actual}
        after={group.expected}
        property={property}
        labels={ACTUAL_AND_EXPECTED}
      />
      <GroupHosts group={group} within={within} />
      <div className="flex flex-wrap items-center gap-x-4 gap-y-2 text-xs text-muted">
        {group.identity && <span className="font-mono">{group.identity}</span>}
        <span>First seen {formatMoment(group.since)}</span>
        <span>
          Declared in{' '}
          <Link href={paths.configuration(configuration)} className="link">
            {configuration}
          </Link>
        </span>
        <Link href={paths.history({ configuration, resource, property })} className="link">
          History of this property
        </Link>
        <span className="ml-auto flex flex-wrap gap-1.5 text-ink">
          <AnswerButtons size="small" picked={pickedGroup(group, within)} />
        </span>
      </div>
    </div>
  );
}

export function GroupRow({ group, within, selection, startOpen = false }: GroupRowProps) {
  const [choice, setChoice] = useState<boolean>();
  const isOpen = choice ?? startOpen;
  const subject = subjectOf(group);
  return (
    <li>
      <div {...clickableRow} className={clsx(CELLS.row, ROW_HOVER, 'py-2')}>
        {selection && <SelectRow selection={selection} id={group.id} label={subject} />}
        <Expander label={subject} isOpen={isOpen} onToggle={() => setChoice(!isOpen)} />
        <div className={CELLS.columns}>
          <span className={CELLS.status}>
            <StatusLabel status={within.waived ? 'waived' : group.kind} />
            {group.pausedCount > 0 && (
              <span className="block pl-5 text-xs text-muted @max-4xl:inline @max-4xl:pl-2">
                paused
              </span>
            )}
          </span>
          <span className={CELLS.resource}>
            <ResourceName name={group.resource} type={group.type} parents={group.parents} />
            <span className="flex gap-2 text-muted">
              <span className="flex max-w-full shrink-0 text-ink">
                <PropertyName property={group.property} />
              </span>
              {group.identity && group.identity !== group.resource && (
                <span className="truncate text-xs" title={group.identity}>
                  {group.identity}
                </span>
              )}
            </span>
          </span>
          <span className={CELLS.change}>
            <InlineChange
              before={group.actual}
              after={group.expected}
              property={group.property}
              labels={ACTUAL_AND_EXPECTED}
            />
          </span>
          <span
            className={clsx(CELLS.hosts, group.hostCount > 1 && 'font-medium')}
            title={group.hosts.join(', ')}
          >
            {whereOf(group)}
          </span>
          <span className={CELLS.since}>
            <RelativeTime at={group.since} />
          </span>
        </div>
        <div className={CELLS.actions}>
          <RowAnswers picked={pickedGroup(group, within)} />
        </div>
      </div>
      {isOpen && <GroupDetails group={group} within={within} />}
    </li>
  );
}
