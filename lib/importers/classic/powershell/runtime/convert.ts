import { CannotEvaluate } from '@/lib/importers/classic/errors';
import { readNumber } from '@/lib/importers/classic/powershell/syntax/numbers';
import type { Session } from '@/lib/importers/classic/session';
import { Deferred, not, type Text, whyDeferred } from '@/lib/importers/classic/values/deferred';
import { Table } from '@/lib/importers/classic/values/table';
import { known, listOf, Password, type Value } from '@/lib/importers/classic/values/value';
import { ScriptBlock } from './objects';

export function unsupported(what: string): never {
  throw new CannotEvaluate(`The import does not evaluate ${what}. Write its result in its place.`);
}

/** For what must be known now and cannot wait until the document runs. */
export function settled(value: Value): Exclude<Value, Deferred> {
  if (value instanceof Deferred) throw new CannotEvaluate(`This ${whyDeferred(value)}`);
  return known(value) as Exclude<Value, Deferred>;
}

function scalarText(value: Value): Text {
  if (typeof value === 'string' || value instanceof Deferred) return value;
  if (value === null) return '';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'number') {
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));
  }
  if (value instanceof ScriptBlock) return value.block.text;
  known(value);
  // PowerShell would give the name of the type, which nobody means.
  const what = value instanceof Password ? 'A secure string' : 'A hashtable, list or object';
  throw new CannotEvaluate(`${what} is used as text. Inside quotes, write "$($item.Name)".`);
}

export function joinValues(values: Value[], separator: Text, session: Session): Text {
  const texts = values.map(scalarText);
  return session.concat(texts.flatMap((text, index) => (index > 0 ? [separator, text] : [text])));
}

export function toText(value: Value, session: Session): Text {
  if (value instanceof Deferred && value.type === 'array') {
    return new Deferred('string', 'join', [value, ' ']);
  }
  if (value instanceof Deferred && value.type === 'bool') {
    return new Deferred('string', 'if', [value, 'True', 'False']);
  }
  return Array.isArray(value) ? joinValues(value, ' ', session) : scalarText(value);
}

export function toPlainText(value: Value, session: Session): string {
  return settled(toText(value, session)) as string;
}

export function tryNumber(value: Value): number | undefined {
  if (typeof value === 'number') return value;
  if (value === null || typeof value === 'boolean') return Number(value);
  if (typeof settled(value) !== 'string') return undefined;
  const text = String(value).trim();
  const number = text === '' ? 0 : readNumber(text);
  return typeof number === 'number' ? number : undefined;
}

export function toNumber(value: Value): number {
  const number = tryNumber(value);
  if (number !== undefined) return number;
  throw new CannotEvaluate('A number is needed here, and this is not one or is too large.');
}

/** .NET rounds a half to the even neighbour. */
export function toInteger(value: Value): number {
  const number = toNumber(value);
  const rounded = Math.round(number);
  return Math.abs(number % 1) === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

export function toCondition(value: Value, depth = 0): boolean | Deferred {
  if (value instanceof Deferred) {
    if (value.type === 'bool') return value;
    if (value.type === 'int') return not(new Deferred('bool', 'equals', [value, 0]));
    return not(new Deferred('bool', 'empty', [value]));
  }
  if (!Array.isArray(value)) return Boolean(known(value));
  if (value.length !== 1 || depth > 0) return value.length > 0;
  return toCondition(value[0] ?? null, depth + 1);
}

export function toBoolean(value: Value): boolean {
  return settled(toCondition(value)) as boolean;
}

/** The items that a pipeline or loop goes through. */
export function itemsOf(value: Value): Value[] {
  if (value instanceof Deferred && value.type === 'array') settled(value);
  return listOf(known(value));
}

/** No output is `$null`, and one item is itself. */
export function collapse(values: Value[]): Value {
  return values.length > 1 ? values : (values[0] ?? null);
}

export function toTable(value: Value): Table {
  if (settled(value) instanceof Table) return value as Table;
  throw new CannotEvaluate('A hashtable is needed here.');
}
