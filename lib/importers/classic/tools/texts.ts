import { isJsonObject, type Json } from '@/lib/engine/json/values';
import { CannotEvaluate } from '@/lib/importers/classic/errors';
import { Deferred, type Text } from '@/lib/importers/classic/values/deferred';
import { Table } from '@/lib/importers/classic/values/table';
import { Credential, known, Password, type Value } from '@/lib/importers/classic/values/value';

/** JSON as a value, with each text passed through the tool's own templating. */
export function mapTexts(json: Json, expand: (text: string) => Value): Value {
  if (typeof json === 'string') return expand(json);
  if (Array.isArray(json)) return json.map((item) => mapTexts(item, expand));
  if (!isJsonObject(json)) return json;
  return new Table(Object.entries(json).map(([key, item]) => [key, mapTexts(item, expand)]));
}

/** A value inside a string of Ansible, Puppet or Ruby. */
export function interpolated(value: Value): Text {
  if (value instanceof Deferred) return value;
  if (known(value) === null) return '';
  if (typeof value !== 'object') return String(value);
  throw new CannotEvaluate('A list, hash or sensitive value is used as text. Write the text out.');
}

export function credentialOf(userName: Value | undefined, password: Value | undefined): Credential {
  const secret =
    password instanceof Password ? password : new Password(interpolated(password ?? ''));
  return new Credential(interpolated(userName ?? ''), secret);
}
