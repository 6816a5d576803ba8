import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { stringify } from 'yaml';
import { api } from '@/components/api/client';
import { DeclaredValue } from '@/components/diff/declared-value';
import { Value } from '@/components/diff/value';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Copyable } from '@/components/ui/copyable';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import type { EffectiveValue, HostValues as Values, ValueSource } from '@/lib/api/types';

const SOURCES: Record<ValueSource['kind'], (name: string) => string> = {
  default: () => 'the document’s default',
  mooring: () => 'Mooring',
  environment: (name) => `environment ${name}`,
  tag: (name) => `tag ${name}`,
  assignment: (name) => `the assignment to ${name}`,
  host: () => 'this host',
};

const sourceOf = ({ kind, name }: ValueSource) => SOURCES[kind](name);

function ValueList({ values, empty }: { values: EffectiveValue[]; empty: string }) {
  if (values.length === 0) return <p className="px-4 py-3 text-muted">{empty}</p>;
  return (
    <ul className="divide-y">
      {values.map(({ path, value, source, overrides }) => (
        <li
          key={JSON.stringify(path)}
          className="grid items-baseline gap-x-6 gap-y-1 px-4 py-2 md:grid-cols-[14rem_minmax(0,1fr)_minmax(0,1fr)]"
        >
          <span className="font-mono text-xs font-medium">{path.join('.')}</span>
          <DeclaredValue value={value} />
          <div>
            From {sourceOf(source)}
            {overrides.toReversed().map((weaker, index) => (
              <span key={index} className="block truncate text-xs text-muted">
                over{' '}
                <s className="font-mono">
                  <Value value={weaker.value} />
                </s>{' '}
                from {sourceOf(weaker.source)}
              </span>
            ))}
          </div>
        </li>
      ))}
    </ul>
  );
}

function Parameters({
  configuration,
  parameters,
  document,
  problems,
}: Values['configurations'][number]) {
  const [isResolved, setIsResolved] = useState(false);
  const toggle = (
    <Button size="small" aria-expanded={isResolved} onClick={() => setIsResolved(!isResolved)}>
      Resolved document
    </Button>
  );
  return (
    <Card title={`Parameters of ${configuration}`} actions={toggle}>
      <ValueList values={parameters} empty="It has no parameters." />
      {(isResolved || problems.length > 0) && (
        <div className="flex flex-col gap-2 border-t p-4">
          {problems.map(({ severity, line, message }, index) => (
            <Notice key={index} tone={severity === 'error' ? 'bad' : 'warning'}>
              Line {line}: {message}
            </Notice>
          ))}
          {isResolved && <Copyable label="document" text={stringify(document, { lineWidth: 0 })} />}
        </div>
      )}
    </Card>
  );
}

/** Each value that applies to the host, where it comes from, and what it wins over. */
export function HostValues({ host }: { host: string }) {
  const values = useQuery(api.hosts.values.queryOptions({ input: { name: host } }));
  return (
    <Loaded query={values}>
      {({ variables, configurations }) => (
        <>
          <Card title="Variables" note="From its environment, its tags and itself">
            <ValueList values={variables} empty="None. Edit the host to give it some." />
          </Card>
          {configurations.map((assigned) => (
            <Parameters key={assigned.configuration} {...assigned} />
          ))}
        </>
      )}
    </Loaded>
  );
}
