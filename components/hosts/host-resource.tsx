import { useQuery } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import { DeclaredValue } from '@/components/diff/declared-value';
import { PropertyDiff } from '@/components/diff/property-diff';
import { propertyLabel } from '@/components/diff/value';
import { ACTUAL_AND_EXPECTED } from '@/components/diff/value-diff';
import { AnswerButtons } from '@/components/drift/answers';
import { pickedRow } from '@/components/drift/picks';
import { RowRemark } from '@/components/drift/row-remark';
import { FixButton } from '@/components/fix/fix-button';
import { instanceKey } from '@/components/resources/resource-name';
import { ResourceRemarks } from '@/components/resources/resource-remarks';
import { ResourceSummary } from '@/components/resources/resource-summary';
import { Disclosure } from '@/components/ui/disclosure';
import { Details } from '@/components/ui/text';
import type { ResourceResult } from '@/lib/api/types';

interface Props {
  host: string;
  resource: ResourceResult;
}

const openDifferences = ({ differences }: ResourceResult) =>
  differences.filter(({ waived }) => !waived);

function Difference({
  host,
  resource,
  difference,
}: Props & { difference: ResourceResult['differences'][number] }) {
  const { property, actual, expected, waived = false } = difference;
  const input = {
    host,
    configuration: resource.configuration,
    resource: resource.name,
    waived,
    pageSize: 1000,
  };
  const row = useQuery(api.drift.list.queryOptions({ input })).data?.items.find(
    (item) =>
      item.property === property &&
      instanceKey({ ...item, name: item.resource }) === instanceKey(resource),
  );
  const picked = row && pickedRow(row);
  const actions = picked && (
    <>
      <AnswerButtons size="small" picked={picked} />
      {!waived && openDifferences(resource).length > 1 && (
        <FixButton subject={picked.subject} scope={picked.pick} />
      )}
    </>
  );
  return (
    <>
      <PropertyDiff
        property={property}
        before={actual}
        after={expected}
        labels={ACTUAL_AND_EXPECTED}
        actions={actions}
      />
      {row && <RowRemark row={row} />}
    </>
  );
}

export function HostResource({ host, resource, startOpen }: Props & { startOpen: boolean }) {
  const { name, type, configuration, differences, declared = {} } = resource;
  const matching = Object.entries(declared)
    .filter(([key]) => !differences.some(({ property }) => property === key))
    // That a thing exists goes without saying once anything else is said about it.
    .filter(
      ([key, value]) => key !== '_exist' || value !== true || Object.keys(declared).length === 1,
    );
  const summary = (
    <>
      <ResourceSummary resource={resource} />
      {openDifferences(resource).length > 0 && (
        <FixButton
          subject={`${name} on ${host}`}
          scope={{ hosts: [host], configuration, resource: name, type }}
        />
      )}
    </>
  );
  return (
    <Disclosure label={name} summary={summary} startOpen={startOpen}>
      <ResourceRemarks resource={resource} />
      {differences.map((difference) => (
        <Difference
          key={difference.property}
          host={host}
          resource={resource}
          difference={difference}
        />
      ))}
      {matching.length > 0 && (
        <Details
          entries={matching.map(([key, value]) => [
            propertyLabel(key),
            <DeclaredValue key={key} value={value} property={key} />,
          ])}
        />
      )}
    </Disclosure>
  );
}
