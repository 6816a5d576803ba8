import type { ClassicInstance } from '@/lib/importers/classic/model';
import type { Session } from '@/lib/importers/classic/session';
import { Deferred, labelOf } from '@/lib/importers/classic/values/deferred';
import { parseBoolean } from '@/lib/importers/classic/values/given';
import { Table } from '@/lib/importers/classic/values/table';
import { listOf, type Value } from '@/lib/importers/classic/values/value';
import type { PropertySchema, ResourceSchema } from './schemas';

/** Undefined when the value cannot be of that type. */
function convertItem(value: Value, { type, allowed }: PropertySchema): Value | undefined {
  if (value instanceof Deferred && value.type === 'int' && type === 'string') {
    return new Deferred('string', 'string', [value]);
  }
  if (typeof value === 'object') return value;
  const text = typeof value === 'boolean' ? (value ? 'True' : 'False') : String(value);
  if (type === 'boolean') return parseBoolean(text);
  if (type === 'number') return /^\s*-?\d+\s*$/.test(text) ? Number(text) : undefined;
  if (!allowed) return text;
  // The spelling stays, since `--keep-types` promises the classic properties.
  return allowed.some((choice) => choice.toLowerCase() === text.toLowerCase()) ? text : undefined;
}

function convert(value: Value, property: PropertySchema): Value | undefined {
  if (value instanceof Deferred && value.type === 'array') return value;
  const items = listOf(value).map((item) => convertItem(item, property));
  if (items.includes(undefined)) return undefined;
  if (property.isList) return items.filter((item) => item !== undefined && item !== null);
  return items.length > 1 ? undefined : (items[0] ?? null);
}

function expectation({ type, allowed, isList }: PropertySchema): string {
  if (allowed) return `one of ${allowed.join(', ')}`;
  if (type === 'boolean') return 'true or false';
  return type === 'number' ? 'a whole number' : isList ? 'a list of texts' : 'one text, not a list';
}

/**
 * Gives the properties the spelling and types that compiling would have given them, and drops those
 * that are null, which means not set. Undefined when the resource itself would have refused them.
 */
export function normalise(instance: ClassicInstance, schema: ResourceSchema, session: Session) {
  const label = `[${schema.name}]${labelOf(instance.name)}`;
  const faults: string[] = [];
  const properties = new Table();
  for (const [key, given] of instance.properties.entries()) {
    const property = schema.properties.find(({ name }) => name.toLowerCase() === key.toLowerCase());
    // A `[string]` parameter that was left out is empty, where no empty value is allowed.
    if (
      given === null ||
      (given === '' && property && (property.allowed || property.type !== 'string'))
    ) {
      continue;
    }
    const value = property ? convert(given, property) : given;
    if (property && value === undefined) {
      faults.push(`${property.name} of ${label} must be ${expectation(property)}.`);
    } else if (value !== null) properties.set(property?.name ?? key, value ?? null);
  }
  for (const { name, required } of schema.properties) {
    if (!required || faults.length > 0 || (properties.get(name) ?? '') !== '') continue;
    faults.push(
      `${label} has no ${name}. Set it, or give what it comes from with --param or --data.`,
    );
  }
  for (const fault of faults) session.error(instance.at, fault);
  return faults.length === 0 ? properties : undefined;
}
