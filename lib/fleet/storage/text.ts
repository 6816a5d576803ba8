import { isJsonObject, type Json, type JsonObject } from '@/lib/engine/json/values';

/** PostgreSQL refuses null characters and half surrogate pairs, which a host may well send. */
export function storable(text: string): string {
  return text.replace(/[\0\p{Surrogate}]/gu, '\uFFFD');
}

function storableValue(value: Json): Json {
  if (typeof value === 'string') return storable(value);
  if (Array.isArray(value)) return value.map(storableValue);
  return isJsonObject(value) ? storableObject(value) : value;
}

export function storableObject(object: JsonObject): JsonObject {
  const entries = Object.entries(object);
  return Object.fromEntries(entries.map(([key, value]) => [storable(key), storableValue(value)]));
}

/** Names of hosts, configurations and environments are unique whatever their letter case. */
export const nameKey = (name: string) => name.normalize('NFC').toLowerCase();

/** Text as a LIKE pattern that matches only itself. */
export const likeLiteral = (text: string) => text.replace(/[\\%_]/g, '\\$&');

export const likeContaining = (text: string) => `%${likeLiteral(text)}%`;
