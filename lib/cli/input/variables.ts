import { isJsonObject, type Json, type JsonObject } from '@/lib/engine/json/values';
import { messageOf } from '@/lib/engine/text/errors';

/** Openings that are a slip in JSON rather than text. `[::1]:80` and `{{ name }}` are text. */
const MEANT_AS_JSON = /^(\{\s*"|\[\s*["{[])/;

/** JSON where it can be written back exactly as typed; `0644`, `1.10` and `yes` stay text. */
export function parseValue(text: string): Json {
  try {
    const value: Json = JSON.parse(text);
    const isScalar = value === null || typeof value === 'number' || typeof value === 'boolean';
    return isScalar && JSON.stringify(value) !== text ? text : value;
  } catch (error) {
    if (!MEANT_AS_JSON.test(text)) return text;
    throw new Error(`The value ${text} is not valid JSON: ${messageOf(error)}.`);
  }
}

/** `a.b` is `b` inside `a`, and `a\.b` is one key with a dot in it. */
function parseKey(key: string): { parents: string[]; last: string } {
  const parents = key.split(/(?<!\\)\./).map((part) => part.replaceAll('\\.', '.'));
  if (parents.some((part) => part === '' || part === '__proto__')) {
    throw new Error(`"${key}" is not a valid key. Write name, or outer.inner to nest.`);
  }
  return { last: parents.pop() ?? key, parents };
}

const own = (object: JsonObject, key: string) =>
  Object.hasOwn(object, key) ? object[key] : undefined;

function set(variables: JsonObject, pair: string): void {
  const split = pair.indexOf('=');
  if (split < 0) throw new Error(`Write "${pair}" as KEY=VALUE.`);
  const key = pair.slice(0, split).trim();
  const { parents, last } = parseKey(key);
  let holder = variables;
  for (const parent of parents) {
    const inner = own(holder, parent) ?? {};
    if (!isJsonObject(inner)) throw new Error(`Cannot set ${key}: ${parent} is not an object.`);
    holder[parent] = inner;
    holder = inner;
  }
  holder[last] = parseValue(pair.slice(split + 1));
}

function unset(variables: JsonObject, key: string): void {
  const { parents, last } = parseKey(key);
  const holder = parents.reduce<Json | undefined>(
    (outer, parent) => (isJsonObject(outer) ? own(outer, parent) : undefined),
    variables,
  );
  if (!isJsonObject(holder) || !Object.hasOwn(holder, last)) {
    throw new Error(`There is no variable "${key}" to remove.`);
  }
  Reflect.deleteProperty(holder, last);
}

export interface VariableEdits {
  /** `KEY=VALUE` pairs. */
  var?: string[];
  unset?: string[];
}

export function editVariables(variables: JsonObject, edits: VariableEdits): JsonObject {
  const edited = structuredClone(variables);
  for (const key of edits.unset ?? []) unset(edited, key);
  for (const pair of edits.var ?? []) set(edited, pair);
  return edited;
}
