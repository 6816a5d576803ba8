import type { ReactNode } from 'react';
import { DeclaredValue } from '@/components/diff/declared-value';
import { paths } from '@/components/shell/paths';
import { Disclosure } from '@/components/ui/disclosure';
import { Field, Textarea } from '@/components/ui/field';
import { countOf } from '@/components/ui/format';
import { Link } from '@/components/ui/link';
import { Menu, type MenuItem } from '@/components/ui/menu';
import { Details } from '@/components/ui/text';
import type { FormState } from '@/components/ui/use-form';
import type { JsonObject } from '@/lib/engine/json/values';

export const sameName = (left: string, right: string) =>
  left.trim().toLowerCase() === right.trim().toLowerCase();

export function VariablesField(props: ReturnType<FormState<object>['bind']> & { error?: string }) {
  const { error, ...text } = props;
  return (
    <Field
      label="Variables"
      hint="YAML. Each fills the document parameter of the same name. Every viewer can read them, so keep passwords in secrets."
      error={error}
    >
      <Textarea rows={9} placeholder="port: 8080" className="font-mono text-xs" {...text} />
    </Field>
  );
}

export function VariableList({ variables }: { variables: JsonObject }) {
  const entries = Object.entries(variables);
  if (entries.length === 0) return <p className="text-muted">No variables of its own.</p>;
  return (
    <Details
      entries={entries.map(([name, value]) => [name, <DeclaredValue key={name} value={value} />])}
    />
  );
}

interface VariablesRowProps {
  name: string;
  /** The name as shown. */
  heading: ReactNode;
  variables: JsonObject;
  /** The selector for its hosts, and how many they are. */
  target: string;
  hosts: number;
  menu: (MenuItem | false)[];
  children?: ReactNode;
}

/** An environment or a tag, which opens to its variables. */
export function VariablesRow(props: VariablesRowProps) {
  const { name, heading, variables, target, hosts, menu, children } = props;
  const summary = (
    <>
      <span className="flex min-w-0 flex-1 items-center gap-1.5 font-medium sm:max-w-64">
        {heading}
      </span>
      <span className="min-w-0 flex-1 truncate font-mono text-xs text-muted max-sm:hidden">
        {Object.keys(variables).join(', ')}
      </span>
      <Link href={paths.hosts({ target })} className="quiet-link text-muted tabular-nums">
        {countOf(hosts, 'host')}
      </Link>
      <Menu small label={`Actions for ${name}`} items={menu} />
    </>
  );
  return (
    <Disclosure label={name} summary={summary}>
      <VariableList variables={variables} />
      {children}
    </Disclosure>
  );
}
