import { isJsonObject, type Json } from '@/lib/engine/json/values';
import type { CannotEvaluate } from '@/lib/importers/classic/errors';
import type { Deferred, Text } from './deferred';
import { Table } from './table';

export type Value =
  | null
  | boolean
  | number
  | string
  | Value[]
  | Table
  | Deferred
  | Password
  | Credential
  | Unknown
  | LanguageValue;

/** Text that must end up as a secret. It is undefined where the source does not hold it. */
export class Password {
  constructor(
    readonly text: Text | undefined,
    /** The name of the secret, where the source suggests one. */
    readonly name?: string,
  ) {}
}

export class Credential {
  constructor(
    readonly userName: Text,
    readonly password: Password,
  ) {}
}

/** Stands in for what could not be worked out. It is a problem only once something uses it. */
export class Unknown {
  constructor(readonly failure: CannotEvaluate) {}
}

/** Something that means nothing outside its own language, such as a type or a reference. */
export abstract class LanguageValue {
  abstract readonly description: string;
}

export function known(value: Value): Value {
  if (value instanceof Unknown) throw value.failure;
  return value;
}

export function listOf(value: Value | undefined): Value[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value];
}

export function fromJson(json: Json, kind: Table['kind'] = 'hashtable'): Value {
  if (Array.isArray(json)) return json.map((item) => fromJson(item, kind));
  if (!isJsonObject(json)) return json;
  return new Table(
    Object.entries(json).map(([key, value]) => [key, fromJson(value, kind)]),
    kind,
  );
}

/** A whole number, or its digits where a double would lose some. */
export function wholeNumber(number: bigint): number | string {
  return Number.isSafeInteger(Number(number)) ? Number(number) : String(number);
}
