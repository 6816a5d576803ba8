import type { EffectiveValue, EnvironmentView, HostValues, ValueSource } from '@/lib/api/types';
import { style } from '@/lib/cli/terminal/colour';
import { safeJson, safeText } from '@/lib/cli/terminal/safe-text';
import { indent, shorten, table } from '@/lib/cli/terminal/table';
import type { JsonObject } from '@/lib/engine/json/values';
import { errorLines } from './resources';
import { formatValue } from './values';

function briefVariables({ variables }: { variables: JsonObject }): string {
  const pairs = Object.entries(variables).map(([key, value]) => `${key}=${safeJson(value)}`);
  return shorten(safeText(pairs.join(' ')), 100);
}

export function renderEnvironments(environments: EnvironmentView[]): string[] {
  if (environments.length === 0) return ['There are no environments. `mooring env set` makes one.'];
  return table(environments, {
    name: ({ name }) => safeText(name),
    parent: ({ parent }) => safeText(parent ?? ''),
    hosts: ({ hosts }) => String(hosts),
    variables: briefVariables,
  });
}

export function renderTags(tags: { name: string; hosts: number; variables: JsonObject }[]) {
  if (tags.length === 0) return ['There are no tags. `mooring host set NAME --tag TAG` adds one.'];
  return table(tags, {
    name: ({ name }) => safeText(name),
    hosts: ({ hosts }) => String(hosts),
    variables: briefVariables,
  });
}

function describeSource({ kind, name }: ValueSource): string {
  return safeText(['environment', 'tag', 'assignment'].includes(kind) ? `${kind} ${name}` : kind);
}

function valueTable(values: EffectiveValue[]): string[] {
  const brief = ({ value }: Pick<EffectiveValue, 'value'>) => shorten(formatValue(value), 60);
  return table(values, {
    name: ({ path }) => safeText(path.map((key) => key.replaceAll('.', '\\.')).join('.')),
    value: brief,
    from: ({ source }) => describeSource(source),
    overrides: ({ overrides }) =>
      overrides.map((lost) => `${brief(lost)} (${describeSource(lost.source)})`).join(', '),
  });
}

function section(title: string, body: string[]): string[] {
  return [style('bold', safeText(title)), ...indent(body.length > 0 ? body : ['(none)']), ''];
}

export function renderHostValues({ variables, configurations }: HostValues): string[] {
  return [
    ...section('Variables', valueTable(variables)),
    ...configurations.flatMap(({ configuration, parameters, problems }) =>
      section(`Parameters of ${configuration}`, [
        ...valueTable(parameters),
        ...problems.flatMap(({ severity, message }) => errorLines(`${severity}: ${message}`)),
      ]),
    ),
  ].slice(0, -1);
}
