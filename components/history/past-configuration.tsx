import { DeclaredValue } from '@/components/diff/declared-value';
import { PropertyDiff } from '@/components/diff/property-diff';
import { propertyLabel } from '@/components/diff/value';
import { ACTUAL_AND_EXPECTED } from '@/components/diff/value-diff';
import { instanceKey } from '@/components/resources/resource-name';
import { ResourceRemarks } from '@/components/resources/resource-remarks';
import { ResourceSummary } from '@/components/resources/resource-summary';
import { paths } from '@/components/shell/paths';
import { Card } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { formatMoment } from '@/components/ui/format';
import { Link } from '@/components/ui/link';
import { useShowMore } from '@/components/ui/show-more';
import { Details } from '@/components/ui/text';
import type { Moment, ResourceResult } from '@/lib/api/types';

const MOST_OPEN = 4;

function PastResource(props: { host: string; resource: ResourceResult; startOpen: boolean }) {
  const { host, resource, startOpen } = props;
  const { name, configuration, differences, declared = {} } = resource;
  const matching = Object.entries(declared).filter(
    ([key]) => !differences.some(({ property }) => property === key),
  );
  const summary = <ResourceSummary resource={resource} />;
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
        />
      ))}
      <Details
        entries={matching.map(([key, value]) => [
          propertyLabel(key),
          <DeclaredValue key={key} value={value} property={key} />,
        ])}
      />
      <Link
        href={paths.history({ host, configuration, resource: name })}
        className="link w-fit text-xs"
      >
        History of this resource
      </Link>
    </Disclosure>
  );
}

/** What one configuration had found on a host, with what was wrong first. */
export function PastConfiguration(props: Moment['configurations'][number] & { host: string }) {
  const { host, configuration, revision, since, resources } = props;
  const wrong = resources.filter(({ status }) => status !== 'compliant');
  const right = resources.filter(({ status }) => status === 'compliant');
  const { shown, more } = useShowMore([...wrong, ...right], 100);
  return (
    <Card
      title={<span className="truncate">{configuration}</span>}
      actions={
        <span className="text-xs text-muted">
          <Link
            href={paths.configuration(configuration, { tab: 'revisions', revision })}
            className="link"
          >
            Revision {revision}
          </Link>{' '}
          · like this since {formatMoment(since)}
        </span>
      }
    >
      <ul className="divide-y">
        {shown.map((resource) => (
          <PastResource
            key={instanceKey(resource)}
            host={host}
            resource={resource}
            startOpen={resource.status !== 'compliant' && wrong.length <= MOST_OPEN}
          />
        ))}
      </ul>
      {more}
    </Card>
  );
}
