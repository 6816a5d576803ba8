import { comparisonOf } from '@/components/diff/comparison';
import { InlineChange } from '@/components/diff/inline-change';
import { propertyLabel } from '@/components/diff/value';
import { ACTUAL_AND_EXPECTED, ValuePair } from '@/components/diff/value-diff';
import { Card } from '@/components/ui/card';
import { countOf, formatMoment, sum } from '@/components/ui/format';
import { StatusLabel } from '@/components/ui/status';
import type { Finding } from './load-report';

function FindingRow({ finding }: { finding: Finding }) {
  const { configuration, parents, resource, identity, property, hosts, waiver } = finding;
  const sides = { before: finding.actual, after: finding.expected, property };
  const Change = comparisonOf(sides).as === 'values' ? ValuePair : InlineChange;
  return (
    <li className="grid break-inside-avoid gap-x-3 gap-y-1 px-4 py-2.5 sm:grid-cols-[6rem_minmax(0,1fr)]">
      <span>
        <StatusLabel status={waiver ? 'waived' : finding.kind} />
      </span>
      <div className="flex min-w-0 flex-col gap-1">
        <p className="flex flex-wrap items-baseline gap-x-2">
          <span className="font-medium">{[...parents, resource].join(' › ')}</span>
          <span className="font-mono text-xs">{propertyLabel(property)}</span>
          <span className="text-xs text-muted sm:ml-auto">
            {[identity, configuration].filter(Boolean).join(' · ')}
          </span>
        </p>
        <Change {...sides} labels={ACTUAL_AND_EXPECTED} />
        <p className="text-xs text-muted">
          Since {formatMoment(finding.since)} on {countOf(hosts.length, 'host')}:{' '}
          <span className="text-ink">{hosts.join(', ')}</span>
        </p>
        {waiver && (
          <p className="text-xs text-muted">
            Waived by {waiver.actor} until {formatMoment(waiver.expiresAt)}:{' '}
            <span className="text-ink">{waiver.reason}</span>
          </p>
        )}
      </div>
    </li>
  );
}

export const countProperties = (findings: Finding[]) =>
  sum(findings.map(({ hosts }) => hosts.length));

export function Findings(props: { title: string; none: string; findings: Finding[] }) {
  const { title, none, findings } = props;
  const note = `${countOf(countProperties(findings), 'property', 'properties')}, as actual → expected`;
  return (
    <Card title={title} note={findings.length > 0 && note}>
      {findings.length === 0 && <p className="px-4 py-3 text-muted">{none}</p>}
      <ul className="divide-y">
        {findings.map((finding) => (
          <FindingRow key={finding.id} finding={finding} />
        ))}
      </ul>
    </Card>
  );
}
