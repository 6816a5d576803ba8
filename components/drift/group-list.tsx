import clsx from 'clsx';
import { useCan } from '@/components/account/roles';
import { SelectAll } from '@/components/ui/selection';
import type { Selection } from '@/components/ui/use-selection';
import type { DriftGroup } from '@/lib/api/types';
import { CELLS, GroupRow } from './group-row';
import type { Within } from './picks';

interface GroupListProps {
  groups: DriftGroup[];
  within?: Within;
  selection?: Selection;
}

export function GroupList({ groups, within = {}, selection }: GroupListProps) {
  const canAct = useCan('operator');
  return (
    <div className="@container">
      <div
        className={clsx(
          CELLS.row,
          'h-8.5 border-b bg-sunken text-xs font-medium text-muted @max-4xl:hidden',
        )}
      >
        {selection && <SelectAll selection={selection} />}
        <span className="w-3" />
        <div aria-hidden className={CELLS.columns}>
          <span className={CELLS.status}>Status</span>
          <span className={CELLS.resource}>Resource and property</span>
          <span className={CELLS.change}>Actual → expected</span>
          <span className={CELLS.hosts}>On</span>
          <span className={CELLS.since}>First seen</span>
        </div>
        {canAct && <span className={within.waived ? 'w-6.5' : 'w-16.25'} />}
      </div>
      <ul aria-label="Drift" className="divide-y">
        {groups.map((group) => (
          <GroupRow
            key={group.id}
            group={group}
            within={within}
            selection={selection}
            startOpen={groups.length === 1}
          />
        ))}
      </ul>
    </div>
  );
}
