import type { Scope } from '@/lib/engine/expressions/scope';
import {
  integerOf,
  type Kind,
  numberFrom,
  type Value,
  type ValueObject,
} from '@/lib/engine/values/value';

export type Lambda = (item: Value, index: number) => Value;

export type ArgumentKind = Kind | 'lambda';

/** One argument of a function. The evaluator checks its kind before `read` sees it. */
export interface Parameter<Read = unknown> {
  kinds: ArgumentKind[];
  read(value: Value | Lambda): Read;
  optional?: boolean;
  /** The function only places it in its result, so a secure value passes through untouched. */
  placed?: boolean;
}

export function accepting<Read = Value>(...kinds: ArgumentKind[]): Parameter<NoInfer<Read>> {
  return { kinds, read: (value) => value as Read };
}

export function optional<Read>(parameter: Parameter<Read>): Parameter<Read | undefined> {
  return { ...parameter, optional: true };
}

export function placed(parameter: Parameter<Value>): Parameter<Value> {
  return { ...parameter, placed: true };
}

export function wholeNumber(value: Value): bigint {
  const integer = integerOf(value);
  if (integer === undefined) throw new Error('it works only on whole numbers');
  return integer;
}

export function int64(value: bigint): Value {
  if (BigInt.asIntN(64, value) !== value) throw new Error('the result does not fit in 64 bits');
  return numberFrom(value);
}

export const TEXT = accepting<string>('string');
export const BOOLEAN = accepting<boolean>('boolean');
export const ARRAY = accepting<Value[]>('array');
export const OBJECT = accepting<ValueObject>('object');
export const LAMBDA = accepting<Lambda>('lambda');
export const SEQUENCE = accepting<Value[] | string>('array', 'string');
export const COLLECTION = accepting<Value[] | ValueObject>('array', 'object');
export const ANY = accepting('null', 'boolean', 'number', 'string', 'array', 'object');
/** What dsc accepts as an item or a branch: neither a boolean nor null. */
export const ITEM = accepting('string', 'number', 'array', 'object');
export const INTEGER: Parameter<bigint> = {
  kinds: ['number'],
  read: (value) => wholeNumber(value as Value),
};

interface Signature<Takes, Rest> {
  description: string;
  takes: Takes;
  /** Any number of further arguments. */
  rest?: Parameter<Rest>;
  returns: ArgumentKind[];
  /** It never looks inside members, so a secure member does not make the whole result secure. */
  shallow?: boolean;
}

export interface FunctionDefinition extends Signature<readonly Parameter[], unknown> {
  /** An error's message completes "name(): …" and never quotes an argument that could be secret. */
  call(args: unknown[], scope: Scope): Value;
}

type Arguments<Takes extends readonly Parameter[]> = {
  -readonly [Index in keyof Takes]: Takes[Index] extends Parameter<infer Read> ? Read : never;
};

/** Types the arguments of `call` from the parameters. */
export function define<const Takes extends readonly Parameter[], Rest = never>(
  definition: Signature<Takes, Rest> & {
    call(args: [...Arguments<Takes>, ...Rest[]], scope: Scope): Value;
  },
): FunctionDefinition {
  return definition;
}
