import { pointerPath } from '@/lib/engine/schema/explain';
import {
  entriesOf,
  isObject,
  memberOf,
  numberOf,
  sameValue,
  Secure,
  type Value,
  type ValueObject,
  valueAt,
} from '@/lib/engine/values/value';

const FLOAT_TOLERANCE = 0.1;
const MOST_REFERENCES = 20;

/** A place in a resource's schema. */
interface Rules {
  root: Value;
  here: Value | undefined;
}

const NO_RULES: Rules = { root: null, here: undefined };

/** A keyword of the schema, following local `$ref`s to find it. */
function keyword({ root, here }: Rules, name: string): Value | undefined {
  let schema = here;
  for (let hops = 0; hops < MOST_REFERENCES && schema !== undefined; hops++) {
    const found = memberOf(schema, name);
    if (found !== undefined) return found;
    const reference = memberOf(schema, '$ref');
    const isLocal = typeof reference === 'string' && /^#(\/|$)/.test(reference);
    schema = isLocal ? valueAt(root, pointerPath(reference, root)) : undefined;
  }
  return undefined;
}

function itemMatches(desired: Value, actual: Value): boolean {
  if (desired instanceof Secure) return true;
  if (isObject(desired))
    return isObject(actual) && differingKeys(desired, actual, NO_RULES).length === 0;
  // dsc compares inner arrays with the sides swapped.
  if (Array.isArray(desired)) return Array.isArray(actual) && arrayMatches(actual, desired);
  const [left, right] = [numberOf(desired), numberOf(actual)];
  if (typeof left !== 'number' || typeof right !== 'number') return sameValue(desired, actual);
  return Math.abs(left - right) < FLOAT_TOLERANCE;
}

/** Order does not count, and one actual item may answer for several desired ones. */
function arrayMatches(desired: Value[], actual: Value[]): boolean {
  if (desired.length !== actual.length) return false;
  const scalars = new Set(actual);
  return desired.every(
    (item, index) =>
      scalars.has(item) ||
      itemMatches(item, actual[index] ?? null) ||
      actual.some((candidate) => itemMatches(item, candidate)),
  );
}

function propertyMatches(desired: Value, actual: Value | undefined, rules: Rules): boolean {
  if (desired instanceof Secure || keyword(rules, 'writeOnly') === true) return true;
  if (isObject(desired))
    return isObject(actual) && differingKeys(desired, actual, rules).length === 0;
  if (actual === undefined) return sameValue(desired, keyword(rules, 'default'));
  if (Array.isArray(desired)) return Array.isArray(actual) && arrayMatches(desired, actual);
  return sameValue(desired, actual);
}

function differingKeys(desired: ValueObject, actual: ValueObject, rules: Rules): string[] {
  const properties = keyword(rules, 'properties');
  const entries = entriesOf(desired);
  if (!Object.hasOwn(desired, '_exist')) entries.push(['_exist', true]);
  return entries
    .filter(([key, value]) => {
      if (key === '$schema') return false;
      const found = key === '_exist' ? (actual._exist ?? true) : memberOf(actual, key);
      return !propertyMatches(value, found, { root: rules.root, here: memberOf(properties, key) });
    })
    .map(([key]) => key);
}

/** dsc's comparison: the top-level names of `desired` that `actual` does not satisfy, in order. */
export function differingProperties(desired: Value, actual: Value, schema?: Value): string[] {
  if (!isObject(desired)) return [];
  const rules = { root: schema ?? null, here: schema };
  return differingKeys(desired, isObject(actual) ? actual : {}, rules);
}
