import { reveal, stringify, unwrapSecure } from '@/lib/engine/values/convert';
import { entriesOf, isObject, kindOf, type Value } from '@/lib/engine/values/value';
import type { Argument, Method } from './manifest';

/** What the objects among a manifest's `args` can stand for. */
export interface ArgumentValues {
  resourceType?: string;
  resourceVersion?: string;
  resourcePath?: string;
  adaptedContent?: string;
  whatIf?: boolean;
  name?: string;
  vault?: string;
  extensions?: string;
  file?: string;
}

export interface CommandInput {
  args: string[];
  stdin?: string;
  env: Record<string, string>;
}

const VALUE_FLAGS = [
  'resourceType',
  'resourceVersion',
  'resourcePath',
  'adaptedContent',
  'name',
  'vault',
  'extensions',
  'file',
] as const;

function wordsFor(argument: Argument, json: string, values: ArgumentValues): string[] {
  if (typeof argument === 'string') return [argument];
  const { jsonInputArg, mandatory, whatIfArg, includeQuotes } = argument;
  if (whatIfArg !== undefined) return values.whatIf ? [whatIfArg] : [];
  if (jsonInputArg !== undefined) return json !== '' || mandatory ? [jsonInputArg, json] : [];
  return VALUE_FLAGS.flatMap((name) => {
    const [flag, value] = [argument[`${name}Arg`], values[name]];
    if (flag === undefined || value === undefined) return [];
    // An empty flag makes the value a plain operand.
    return [...(flag ? [flag] : []), includeQuotes ? `"${value}"` : value];
  });
}

const textOf = (value: Value) => (typeof value === 'string' ? value : stringify(value));

/** Variables and flags have no room for the wrapper around a secure value. */
function flatProperties(input: Value | undefined): [string, Value][] {
  const open = reveal(unwrapSecure(input ?? null));
  return isObject(open) ? entriesOf(open).filter(([, value]) => value !== null) : [];
}

function variableFor([name, value]: [string, Value]): [string, string] {
  const items = Array.isArray(value) ? value : [value];
  const kinds = Array.isArray(value) ? ['string', 'number'] : ['string', 'number', 'boolean'];
  if (items.every((item) => kinds.includes(kindOf(item))))
    return [name, items.map(textOf).join(',')];
  throw new Error(
    `"${name}" cannot be passed as an environment variable, which holds only a string, ` +
      'a number, a boolean, or an array of strings or numbers.',
  );
}

/** How a method takes `input`. With `asLines`, each item of it is a line of its own. */
export function commandInput(
  method: Method,
  input: Value | undefined,
  values: ArgumentValues,
  asLines = false,
): CommandInput {
  let json = input === undefined ? '' : stringify(input);
  if (asLines && Array.isArray(input)) json = input.map((item) => `${stringify(item)}\n`).join('');
  const args = (method.args ?? []).flatMap((argument) => wordsFor(argument, json, values));
  if (method.input === 'args') {
    args.push(...flatProperties(input).flatMap(([name, value]) => [`--${name}`, textOf(value)]));
  }
  return {
    args,
    stdin: method.input === 'stdin' && json !== '' ? json : undefined,
    env: method.input === 'env' ? Object.fromEntries(flatProperties(input).map(variableFor)) : {},
  };
}
