import type { SideLabels } from '@/components/diff/frame';
import { PropertyName } from '@/components/diff/property-diff';
import { ValueDiff } from '@/components/diff/value-diff';
import { HostNames } from '@/components/hosts/host-names';
import { ResourceName } from '@/components/resources/resource-name';
import { Notice } from '@/components/ui/notice';
import { useShowMore } from '@/components/ui/show-more';
import type { Obstacle, PlannedChange } from './plan';

export const NOW_AND_AFTER: SideLabels = ['Now', 'After'];

export function PlannedChanges({ changes }: { changes: PlannedChange[] }) {
  const { shown, more } = useShowMore(changes, 30);
  return (
    <>
      <ul aria-label="Changes" className="flex flex-col gap-4">
        {shown.map(({ key, resource, hosts, ...change }) => (
          <li key={key} className="flex flex-col gap-1.5">
            <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
              <ResourceName {...resource} />
              <PropertyName property={change.property} />
              <span className="ml-auto">
                <HostNames names={hosts} />
              </span>
            </div>
            <ValueDiff {...change} labels={NOW_AND_AFTER} />
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}

export function Obstacles({ title, obstacles }: { title: string; obstacles: Obstacle[] }) {
  const { shown, more } = useShowMore(obstacles, 5, 50);
  if (obstacles.length === 0) return null;
  return (
    <Notice tone="warning" title={title}>
      <ul className="mt-1 flex flex-col gap-1.5">
        {shown.map(({ resource, message, hosts }, index) => (
          <li key={index} className="flex flex-wrap gap-x-2">
            <HostNames names={hosts} />
            <span className="line-clamp-6 min-w-0 flex-1 basis-64">
              {resource && <span className="font-medium">{resource}: </span>}
              {message}
            </span>
          </li>
        ))}
      </ul>
      {more}
    </Notice>
  );
}
