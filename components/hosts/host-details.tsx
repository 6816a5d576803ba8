import { DeclaredValue } from '@/components/diff/declared-value';
import { paths } from '@/components/shell/paths';
import { Card } from '@/components/ui/card';
import { formatMoment } from '@/components/ui/format';
import { NameLink } from '@/components/ui/link';
import { Details } from '@/components/ui/text';
import type { HostDetail } from '@/lib/api/types';
import type { JsonObject } from '@/lib/engine/json/values';
import { Fingerprint } from './fingerprint';
import { endpointText } from './host-form';

function ValuesCard(props: { title: string; values: JsonObject; empty: string }) {
  const entries = Object.entries(props.values).sort(([left], [right]) => left.localeCompare(right));
  return (
    <Card padded title={props.title}>
      {entries.length === 0 ? (
        <p className="text-muted">{props.empty}</p>
      ) : (
        <Details
          entries={entries.map(([name, value]) => [
            name,
            <DeclaredValue key={name} value={value} />,
          ])}
        />
      )}
    </Card>
  );
}

export function HostDetails({ host }: { host: HostDetail }) {
  const sudo = host.hasSudoPassword ? 'Yes, with a stored password' : 'Yes';
  return (
    <div className="grid items-start gap-4 lg:grid-cols-2">
      <ValuesCard
        title="Facts"
        values={host.facts}
        empty="Facts are gathered at the first check."
      />
      <div className="flex min-w-0 flex-col gap-4">
        <Card padded title="Connection">
          <Details
            entries={[
              ['Address', endpointText(host)],
              [
                'Through',
                host.jump && <NameLink href={paths.host(host.jump)}>{host.jump}</NameLink>,
              ],
              ['Credential', host.credential],
              ['Sudo', host.sudo ? sudo : 'No'],
              ['Host key', <Fingerprint key="key" hostKey={host.hostKey} />],
              ['Work folder', host.workDirectory],
              ['Added', formatMoment(host.createdAt)],
            ]}
          />
        </Card>
        <ValuesCard
          title="Variables"
          values={host.variables}
          empty="This host has none of its own."
        />
      </div>
    </div>
  );
}
