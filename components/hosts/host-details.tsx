import { DeclaredValue } from '@/components/diff/declared-value';
import { paths } from '@/components/shell/paths';
import { Card } from '@/components/ui/card';
import { formatMoment } from '@/components/ui/format';
import { NameLink } from '@/components/ui/link';
import { Details } from '@/components/ui/text';
import type { HostDetail } from '@/lib/api/types';
import { Fingerprint } from './fingerprint';
import { endpointText } from './host-form';

export function HostDetails({ host }: { host: HostDetail }) {
  const sudo = host.hasSudoPassword ? 'Yes, with a stored password' : 'Yes';
  const facts = Object.entries(host.facts).sort(([left], [right]) => left.localeCompare(right));
  return (
    <div className="grid items-start gap-4 lg:grid-cols-2">
      <Card padded title="Facts">
        {facts.length === 0 ? (
          <p className="text-muted">Facts are gathered at the first check.</p>
        ) : (
          <Details
            entries={facts.map(([name, value]) => [
              name,
              <DeclaredValue key={name} value={value} />,
            ])}
          />
        )}
      </Card>
      <Card padded title="Connection">
        <Details
          entries={[
            ['Address', endpointText(host)],
            ['Through', host.jump && <NameLink href={paths.host(host.jump)}>{host.jump}</NameLink>],
            ['Credential', host.credential],
            ['Sudo', host.sudo ? sudo : 'No'],
            ['Host key', <Fingerprint key="key" hostKey={host.hostKey} />],
            ['Work folder', host.workDirectory],
            ['Added', formatMoment(host.createdAt)],
          ]}
        />
      </Card>
    </div>
  );
}
