import { DeclaredValue } from '@/components/diff/declared-value';
import { PropertyDiff } from '@/components/diff/property-diff';
import { propertyLabel } from '@/components/diff/value';
import { ACTUAL_AND_EXPECTED } from '@/components/diff/value-diff';
import { subjectOf } from '@/components/drift/drift-words';
import { FixButton } from '@/components/fix/fix-button';
import { ResourceName } from '@/components/resources/resource-name';
import { ResourceRemarks } from '@/components/resources/resource-remarks';
import { Disclosure } from '@/components/ui/disclosure';
import { StatusLabel } from '@/components/ui/status';
import { Details } from '@/components/ui/text';
import type { ResourceResult } from '@/lib/api/types';

const IDENTIFYING = ['path', 'destination', 'name', 'key'];

/** What the resource is about, such as its path, or else what differs. */
function captionOf({ declared = {}, differences, error, name }: ResourceResult): string {
  if (error) return error;
  if (differences.length > 0)
    return differences.map(({ property }) => propertyLabel(property)).join(', ');
  const identity = IDENTIFYING.map((key) => declared[key]).find(
    (value) => typeof value === 'string',
  );
  return identity && identity !== name ? identity : '';
}

interface HostResourceProps {
  host: string;
  resource: ResourceResult;
  startOpen: boolean;
}

export function HostResource({ host, resource, startOpen }: HostResourceProps) {
  const { name, type, configuration, differences, declared = {} } = resource;
  const scope = { hosts: [host], configuration, resource: name, type };
  const others = Object.entries(declared).filter(
    ([key]) => !differences.some(({ property }) => property === key),
  );
  const summary = (
    <>
      <span className="w-24">
        <StatusLabel status={resource.status} />
      </span>
      <ResourceName {...resource} className="flex-1 basis-24 md:max-w-96" />
      <span className="min-w-0 flex-1 truncate font-mono text-xs text-muted max-md:hidden">
        {captionOf(resource)}
      </span>
      <span className="flex w-10 justify-end">
        {differences.length > 0 && <FixButton subject={`${name} on ${host}`} scope={scope} />}
      </span>
    </>
  );
  return (
    <Disclosure label={name} summary={summary} startOpen={startOpen}>
      <ResourceRemarks resource={resource} />
      {differences.map(({ property, actual, expected }) => (
        <PropertyDiff
          key={property}
          property={property}
          before={actual}
          after={expected}
          labels={ACTUAL_AND_EXPECTED}
          actions={
            differences.length > 1 && (
              <FixButton
                variant="ghost"
                subject={`${subjectOf({ property, resource: name })} on ${host}`}
                scope={{ ...scope, property }}
              />
            )
          }
        />
      ))}
      {others.length > 0 && (
        <Details
          entries={others.map(([key, value]) => [
            propertyLabel(key),
            <DeclaredValue key={key} value={value} property={key} />,
          ])}
        />
      )}
    </Disclosure>
  );
}
