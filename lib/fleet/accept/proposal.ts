import { parse } from 'yaml';
import { isContentSummary, REDACTED } from '@/lib/engine/json/content-summary';
import { isJsonObject, type Json, type JsonObject } from '@/lib/engine/json/values';
import type { InstanceRef } from '@/lib/engine/protocol/messages';
import { FleetError } from '@/lib/fleet/errors';
import { withValue, type KeyPath } from './yaml-edit';

export interface Accepted extends InstanceRef {
  property: string;
  expected: Json;
  actual: Json;
}

/** The document as it would be, and the host variable that would take the actual value. */
export interface Proposal {
  document: string;
  variable?: string[];
}

const refuse = (why: string) => new FleetError('invalid', `This drift cannot be accepted: ${why}.`);

const isExpression = (value: Json | undefined): value is string =>
  typeof value === 'string' && /^\[(?!\[)/.test(value);

/** Text that starts with a bracket would be read as an expression. */
function asLiteral(value: Json): Json {
  if (typeof value === 'string') return value.startsWith('[') ? `[${value}` : value;
  if (Array.isArray(value)) return value.map(asLiteral);
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, asLiteral(item)]));
}

function propertiesOf(root: JsonObject, { name, type, parents }: InstanceRef) {
  let properties = root;
  const path: KeyPath = [];
  for (const [depth, wanted] of [...parents, name].entries()) {
    const instances = (properties.resources ?? []) as JsonObject[];
    const hasType = (instance: JsonObject) =>
      depth < parents.length || String(instance.type).toLowerCase() === type.toLowerCase();
    const index = instances.findIndex((each) => String(each.name) === wanted && hasType(each));
    const found = instances[index]?.properties;
    if (!isJsonObject(found))
      throw refuse(`"${name}" comes from a loop, an expression or another file`);
    properties = found;
    path.push('resources', index, 'properties');
  }
  return { properties, path };
}

/** `values.a.b` may be three keys, or fewer that hold dots. */
function findKeys(
  object: JsonObject,
  property: string,
): { keys: string[]; written: Json } | undefined {
  for (const [key, written] of Object.entries(object)) {
    if (key === property) return { keys: [key], written };
    if (!property.startsWith(`${key}.`)) continue;
    const rest = property.slice(key.length + 1);
    if (isExpression(written))
      return { keys: [key], written: written.replace(/\]$/, () => `.${rest}]`) };
    const inner = isJsonObject(written) ? findKeys(written, rest) : undefined;
    if (inner) return { ...inner, keys: [key, ...inner.keys] };
  }
  return undefined;
}

function locate(document: string, accepted: Accepted) {
  const { property, actual } = accepted;
  if (JSON.stringify(actual).includes(REDACTED)) throw refuse('its value is secret');
  if (isContentSummary(actual))
    throw refuse('its content is binary, or too large to have been kept');
  const root = parse(document) as JsonObject;
  const { properties, path } = propertiesOf(root, accepted);
  if (property === 'content' && properties.variables) throw refuse('the content is a template');
  const found = findKeys(properties, property);
  if (!found && property !== '_exist') throw refuse(`the document does not spell out ${property}`);
  return { root, path: [...path, ...(found?.keys ?? [property])], written: found?.written };
}

export function asRevision(document: string, accepted: Accepted): Proposal {
  const { path, written } = locate(document, accepted);
  if (isExpression(written)) {
    throw refuse(`the document computes it as ${written}. Accept it as a host variable instead`);
  }
  return { document: withValue(document, path, asLiteral(accepted.actual)) };
}

function parameterType(value: Json): string | undefined {
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'bool';
  if (Array.isArray(value)) return 'array';
  // An object would merge with its default, and so keep keys that the host lacks.
  return Number.isInteger(value) ? 'int' : undefined;
}

function unusedName({ name, property }: Accepted, taken: string[]): string {
  const words = `${name} ${property.split('.').at(-1)}`.match(/[a-z\d]+/gi) ?? ['value'];
  const joined = words.map((word, at) => (at ? word.replace(/./, (c) => c.toUpperCase()) : word));
  for (let attempt = 1; ; attempt++) {
    const candidate = joined.join('') + (attempt > 1 ? attempt : '');
    if (!taken.includes(candidate)) return candidate;
  }
}

/** A literal first becomes a parameter, whose default keeps every other host as it is. */
export function asVariable(
  document: string,
  accepted: Accepted,
  variablesInUse: string[],
): Proposal {
  const { root, path, written } = locate(document, accepted);
  if (accepted.parents.length > 0) throw refuse("a group does not see the host's variables");
  if (isExpression(written)) {
    const [, name, keys = ''] = /^\[parameters\('([^']+)'\)((?:\.[\w-]+)*)\]$/.exec(written) ?? [];
    if (!name) throw refuse(`the document computes it as ${written}, not from one parameter`);
    return { document, variable: [name, ...keys.split('.').slice(1)] };
  }

  const type = parameterType(accepted.expected);
  if (!type || type !== parameterType(accepted.actual)) {
    throw refuse('no parameter can hold both the declared and the actual value');
  }
  const declared = isJsonObject(root.parameters) ? root.parameters : undefined;
  const name = unusedName(accepted, [...Object.keys(declared ?? {}), ...variablesInUse]);
  const { expected } = accepted;
  const parameter = {
    type,
    defaultValue: typeof expected === 'string' ? asLiteral(expected) : expected,
  };
  const using = withValue(document, path, `[parameters('${name}')]`);
  return {
    document: declared
      ? withValue(using, ['parameters', name], parameter)
      : withValue(using, ['parameters'], { [name]: parameter }),
    variable: [name],
  };
}
