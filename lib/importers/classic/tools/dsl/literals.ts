import { CannotEvaluate } from '@/lib/importers/classic/errors';
import type { Session } from '@/lib/importers/classic/session';
import { interpolated } from '@/lib/importers/classic/tools/texts';
import { Deferred, labelOf, whyDeferred } from '@/lib/importers/classic/values/deferred';
import { Table } from '@/lib/importers/classic/values/table';
import { known, type Value, wholeNumber } from '@/lib/importers/classic/values/value';
import { isMark, itemsIn, splitAt, type Token } from './tokens';

/** What Puppet and Chef each add to the literals that they share. */
export interface Language {
  session: Session;
  /** A variable or a bare word, with the keys of any `[…]` after it that it did not take. */
  name(token: Token, keys: Value[]): { value: Value; taken: number };
  /** Undefined for a function that is not known. A method's receiver is its first argument. */
  call(name: string, args: Value[]): Value | undefined;
}

export function cannot(what: string): never {
  throw new CannotEvaluate(`The import does not evaluate ${what}. Write its value out.`);
}

function decided(value: Value): Value {
  if (value instanceof Deferred) throw new CannotEvaluate(`This ${whyDeferred(value)}`);
  return known(value);
}

/** In both languages, only `false` and nothing are false. */
export function holds(tokens: Token[], language: Language): boolean {
  const value = decided(evaluate(tokens, language));
  return value !== false && value !== null;
}

/** `key => value`, or Ruby's `key: value`. */
export function splitPair(tokens: Token[], language: Language): [string, Token[]] | undefined {
  const [first, second] = tokens;
  const isBare = first?.kind === 'word' && isMark(second, '=>', ':');
  if (isBare) return [first.text, tokens.slice(2)];
  const arrow =
    first?.kind === 'string' && isMark(second, ':')
      ? 1
      : tokens.findIndex((token) => isMark(token, '=>'));
  if (arrow < 0) return undefined;
  return [
    labelOf(interpolated(evaluate(tokens.slice(0, arrow), language))),
    tokens.slice(arrow + 1),
  ];
}

/** Values between commas. Pairs at the end are one hash. */
export function evaluateArguments(tokens: Token[], language: Language): Value[] {
  const values: Value[] = [];
  const hash = new Table();
  for (const run of splitAt(tokens, ',')) {
    const pair = splitPair(run, language);
    if (pair) hash.set(pair[0], evaluate(pair[1], language));
    else values.push(evaluate(run, language));
  }
  return hash.size > 0 ? [...values, hash] : values;
}

function primary(token: Token, language: Language): Value {
  switch (token.kind) {
    case 'string':
      return language.session.concat(
        token.parts.map((part) =>
          typeof part === 'string' ? part : interpolated(evaluate(part, language)),
        ),
      );
    case 'symbol':
      return token.text.slice(1);
    case 'number': {
      const digits = token.text.replaceAll('_', '');
      return digits.includes('.')
        ? Number(digits)
        : wholeNumber(BigInt(digits.replace(/^0(?=[0-7]+$)/, '0o')));
    }
    case 'group':
      if (token.text === '(') return evaluate(token.items, language);
      if (token.text === '[') return evaluateArguments(token.items, language);
      return evaluateArguments(token.items, language)[0] ?? new Table();
    default:
      return cannot('this expression');
  }
}

function index(target: Value, key: Value): Value {
  if (target instanceof Table) return target.get(String(decided(key))) ?? null;
  return Array.isArray(decided(target)) && Array.isArray(target)
    ? (target.at(Number(key)) ?? null)
    : cannot('this index');
}

function call(name: string, args: Value[], language: Language): Value {
  const [first = null, second = ''] = args;
  const { session } = language;
  if (name === 'join' && Array.isArray(first)) {
    return session.concat(
      first.flatMap((item, at) => (at > 0 ? [second, item] : [item])).map(interpolated),
    );
  }
  if (name === 'downcase' && typeof first === 'string') return first.toLowerCase();
  if (name === 'upcase' && typeof first === 'string') return first.toUpperCase();
  const result = language.call(name, args);
  return result === undefined ? cannot(`${name}()`) : result;
}

/** One value, with any calls, indexes and methods after it. */
function evaluateTerm(tokens: Token[], language: Language): Value {
  const rest = [...tokens];
  const first = rest.shift() ?? cannot('an empty expression');
  const takeArguments = () => {
    const items = itemsIn(rest[0], '(');
    return items && rest.shift() && evaluateArguments(items, language);
  };
  let value: Value;
  const args = first.kind === 'word' ? takeArguments() : undefined;
  if (args) value = call(first.text, args, language);
  else if (first.kind === 'word' || first.kind === 'variable') {
    const end = rest.findIndex((token) => !itemsIn(token, '['));
    const keys = rest.slice(0, end < 0 ? undefined : end).map((token) => primary(token, language));
    const named = language.name(
      first,
      keys.map((key) => (Array.isArray(key) && key.length === 1 ? (key[0] ?? null) : key)),
    );
    rest.splice(0, named.taken);
    value = known(named.value);
  } else value = primary(first, language);
  for (let token = rest.shift(); token; token = rest.shift()) {
    const key = itemsIn(token, '[');
    const method = isMark(token, '.') && rest[0]?.kind === 'word' ? rest.shift() : undefined;
    if (key) value = index(value, evaluate(key, language));
    else if (method) value = call(method.text, [value, ...(takeArguments() ?? [])], language);
    else cannot('this expression');
  }
  return value;
}

function applyOperator(operator: string, left: Value, right: Value, { session }: Language): Value {
  if (operator !== '+') {
    const [first, second] = [decided(left), decided(right)];
    if (typeof first === 'object' && first !== null) cannot('this comparison');
    return (first === second) === (operator === '==');
  }
  if (typeof left === 'number' && typeof right === 'number') return left + right;
  if (!Array.isArray(left) || !Array.isArray(right))
    return session.concat([left, right].map(interpolated));
  session.budget.spend(left.length + right.length);
  return [...left, ...right];
}

export function evaluate(written: Token[], language: Language): Value {
  const tokens = written.filter(({ kind }) => kind !== 'newline');
  language.session.budget.spend(tokens.length);
  for (const operators of [['==', '!='], ['+']]) {
    const at = tokens.findLastIndex((token) => isMark(token, ...operators));
    if (at <= 0) continue;
    const [left, right] = [
      evaluate(tokens.slice(0, at), language),
      evaluate(tokens.slice(at + 1), language),
    ];
    return applyOperator(tokens[at]?.text ?? '', left, right, language);
  }
  if (isMark(tokens[0], '!')) return !holds(tokens.slice(1), language);
  if (isMark(tokens[0], '-') && tokens[1]?.kind === 'number')
    return -Number(evaluate(tokens.slice(1), language));
  return evaluateTerm(tokens, language);
}

/** The rounds of `each`, as the values of the block's variables. */
export function roundsOf(list: Value, names: string[]): Map<string, Value>[] {
  const rows =
    list instanceof Table
      ? list.entries()
      : Array.isArray(decided(list))
        ? list
        : cannot('this loop');
  return (rows as Value[]).map((row) => {
    const values = names.length > 1 && Array.isArray(row) ? row : [row];
    if (values.length < names.length) cannot('this loop');
    return new Map(names.map((name, at) => [name, values[at] ?? null]));
  });
}
