import type { ReactNode } from 'react';
import type { Sides } from './comparison';
import type { SideLabels } from './frame';
import { propertyLabel } from './value';
import { ValueDiff } from './value-diff';

export function PropertyName({ property }: { property: string }) {
  return (
    <span className="min-w-0 truncate font-mono text-xs" title={property}>
      {propertyLabel(property)}
    </span>
  );
}

interface PropertyDiffProps extends Sides {
  property: string;
  labels: SideLabels;
  actions?: ReactNode;
}

/** A property's name over its diff. */
export function PropertyDiff({ actions, ...diff }: PropertyDiffProps) {
  return (
    <div className="flex flex-col gap-1">
      <div className="flex min-h-6.5 flex-wrap items-center justify-between gap-x-2 gap-y-1">
        <PropertyName property={diff.property} />
        {actions && <div className="flex flex-wrap gap-1.5">{actions}</div>}
      </div>
      <ValueDiff {...diff} />
    </div>
  );
}
