import { NOW_AND_AFTER } from '@/components/fix/planned-changes';
import { PropertyDiff } from '@/components/diff/property-diff';
import { ACTUAL_AND_EXPECTED, BEFORE_AND_AFTER } from '@/components/diff/value-diff';
import { ResourceRemarks } from '@/components/resources/resource-remarks';
import { ResourceSummary } from '@/components/resources/resource-summary';
import { Disclosure } from '@/components/ui/disclosure';
import type { ResourceResult, RunKind } from '@/lib/api/types';

export function RunResource(props: {
  resource: ResourceResult;
  kind: RunKind;
  startOpen: boolean;
}) {
  const { resource, kind, startOpen } = props;
  const { changes, error, notes } = resource;
  const differences = resource.differences.filter(
    ({ property }) => kind !== 'preview' || !changes.some((change) => change.property === property),
  );
  const hasDetails = Boolean(changes.length || differences.length || error || notes?.length);
  const summary = (
    <>
      <ResourceSummary resource={resource} />
      <span className="max-w-48 truncate text-xs text-muted max-sm:hidden">
        {resource.configuration}
      </span>
    </>
  );
  return (
    <Disclosure label={resource.name} summary={summary} startOpen={startOpen}>
      {hasDetails && (
        <>
          <ResourceRemarks resource={resource} />
          {changes.map((change) => (
            <PropertyDiff
              key={change.property}
              {...change}
              labels={kind === 'preview' ? NOW_AND_AFTER : BEFORE_AND_AFTER}
            />
          ))}
          {differences.map(({ property, actual, expected }) => (
            <PropertyDiff
              key={property}
              property={property}
              before={actual}
              after={expected}
              labels={ACTUAL_AND_EXPECTED}
            />
          ))}
        </>
      )}
    </Disclosure>
  );
}
