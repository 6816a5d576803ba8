import { at, evaluateAt } from '@/lib/engine/expressions/evaluate-data';
import type { Scope } from '@/lib/engine/expressions/scope';
import { reveal, stringify, unwrapSecure } from '@/lib/engine/values/convert';
import { parseJson } from '@/lib/engine/values/parse-json';
import {
  integerOf,
  isObject,
  kindOf,
  mapObject,
  memberOf,
  Numeral,
  sameValue,
  type Value,
  type ValueObject,
} from '@/lib/engine/values/value';
import { asDataType, isSecureType, kindFor } from './data-types';
import type { DataType, ParameterDefinition } from './types';

export interface GivenParameters {
  values: ValueObject;
  /**
   * Host data serves many documents and is often typed as text. So names that the document does not
   * declare are ignored, and `"80"` will do for an int.
   */
  isHostData: boolean;
}

/** The values in a parameters file: `{ parameters: { x: 1 } }` or `{ parameters: { x: { value: 1 } } }`. */
export function parameterValues(file: Value): ValueObject {
  const values = memberOf(file, 'parameters');
  if (!isObject(values)) {
    throw new Error('Parameters must be an object under the key "parameters".');
  }
  const isBoxed = (value: Value) => isObject(value) && Object.keys(value).join() === 'value';
  if (!Object.values(values).every(isBoxed)) return values;
  return mapObject(values, (box) => memberOf(box, 'value') ?? null);
}

function coerce(value: Value, type: DataType, maxDepth: number): Value {
  const [wanted, found] = [kindFor(type), kindOf(value)];
  if (wanted === 'string' && (found === 'number' || found === 'boolean')) {
    return value instanceof Numeral ? value.typed : stringify(value);
  }
  if (wanted === 'string' || typeof value !== 'string') return value;
  try {
    return parseJson(wanted === 'boolean' ? value.toLowerCase() : value, { maxDepth });
  } catch {
    return value;
  }
}

function checkBounds(
  subject: string,
  amount: bigint,
  bounds: (Value | undefined)[],
  unit: string,
): void {
  const [least, most] = bounds.map(integerOf);
  if (least !== undefined && amount < least) {
    throw new Error(`${subject} must be at least ${least}${unit}.`);
  }
  if (most !== undefined && amount > most) {
    throw new Error(`${subject} must be at most ${most}${unit}.`);
  }
}

function checkConstraints(subject: string, value: Value, rules: ParameterDefinition<Value>): void {
  const { allowedValues, minValue, maxValue, minLength, maxLength } = rules;
  const integer = integerOf(value);
  if (minValue !== undefined || maxValue !== undefined) {
    if (integer === undefined) throw new Error(`${subject} is not an int, so it has no range.`);
    checkBounds(subject, integer, [minValue, maxValue], '');
  }
  if (minLength !== undefined || maxLength !== undefined) {
    const bounds = [minLength, maxLength];
    if (Array.isArray(value)) checkBounds(subject, BigInt(value.length), bounds, ' items long');
    else if (typeof value !== 'string') throw new Error(`${subject} has no length to limit.`);
    else checkBounds(subject, BigInt(Buffer.byteLength(value)), bounds, ' bytes long');
  }
  if (!allowedValues) return;
  if (integer === undefined && typeof value !== 'string') {
    throw new Error(`${subject} is not a string or an int, so it cannot have allowedValues.`);
  }
  if (!allowedValues.some((allowed) => sameValue(allowed, value))) {
    const listed = allowedValues.map((allowed) => stringify(allowed)).join(', ');
    throw new Error(
      `${subject} must be one of ${isSecureType(rules.type) ? 'its allowedValues' : listed}.`,
    );
  }
}

/** The checked value of one parameter, or undefined when it is neither given nor has a default. */
export function resolveParameter(
  name: string,
  definition: ParameterDefinition<Value>,
  given: GivenParameters,
  scope: Scope,
): Value | undefined {
  const { type, defaultValue } = definition;
  const check = (value: Value, subject: string) => {
    const typed = asDataType(isSecureType(type) ? unwrapSecure(value) : value, type, subject);
    checkConstraints(subject, reveal(typed), definition);
    return typed;
  };

  const value = memberOf(given.values, name);
  if (value !== undefined && !(given.isHostData && value === null)) {
    const read = given.isHostData ? coerce(value, type, scope.limits.nestingDepth) : value;
    return at(['parameters', name], () => check(read, `The parameter "${name}"`));
  }
  if (defaultValue === undefined || defaultValue === null) return undefined;
  const path = ['parameters', name, 'defaultValue'];
  const fallback = evaluateAt(defaultValue, { ...scope, isParameterDefault: true }, path);
  return at(path, () => check(fallback, `The default of the parameter "${name}"`));
}
