import { attempt, CannotEvaluate } from '@/lib/importers/classic/errors';
import { escapePattern } from '@/lib/importers/classic/patterns';
import type { Context } from '@/lib/importers/classic/powershell/runtime/context';
import {
  itemsOf,
  joinValues,
  settled,
  toBoolean,
  toInteger,
  toNumber,
  toPlainText,
  toTable,
  toText,
  unsupported,
} from '@/lib/importers/classic/powershell/runtime/convert';
import { TypeName } from '@/lib/importers/classic/powershell/runtime/objects';
import { cast, familyOf, isOfType } from '@/lib/importers/classic/powershell/runtime/types';
import { typeName } from '@/lib/importers/classic/powershell/syntax/expressions';
import type { Session } from '@/lib/importers/classic/session';
import { Deferred } from '@/lib/importers/classic/values/deferred';
import { Table } from '@/lib/importers/classic/values/table';
import type { Value } from '@/lib/importers/classic/values/value';
import { compare, logicalNot } from './comparison';
import { formatText } from './format';
import { compileRegex, replaceRegex, splitRegex } from './regex';

type Operator = (left: Value, right: Value, session: Session) => Value;

const asItems = (value: Value) => (value === null ? [null] : itemsOf(value));

function arithmetic(call: string, apply: (left: number, right: number) => number): Operator {
  return (left, right) => {
    const operands = [left, right].map((side) =>
      call && side instanceof Deferred && side.type === 'int' ? side : toNumber(side),
    );
    const [first, second] = operands;
    if (typeof first !== 'number' || typeof second !== 'number') {
      return new Deferred('int', call, operands);
    }
    const result = apply(first, second);
    if (Math.abs(result) <= Number.MAX_SAFE_INTEGER) return result;
    throw new CannotEvaluate('This divides by zero, or its result is too large to be exact.');
  };
}

function bitwise(apply: (left: bigint, right: bigint) => bigint): Operator {
  return (left, right) => Number(apply(BigInt(toInteger(left)), BigInt(toInteger(right))));
}

const add: Operator = (left, right, session) => {
  if (left === null) return right;
  if (Array.isArray(left)) {
    session.budget.spendText(left.length + asItems(right).length);
    return left.concat(asItems(right));
  }
  if (left instanceof Table) {
    const entries = toTable(right).entries();
    const repeated = entries.find(([key]) => left.has(key));
    if (repeated) throw new CannotEvaluate(`Both hashtables have ${repeated[0]}. Remove one.`);
    session.budget.spend(left.size + entries.length);
    return new Table([...left.entries(), ...entries]);
  }
  if (typeof left === 'string' || (left instanceof Deferred && left.type === 'string')) {
    return session.concat([left, toText(right, session)]);
  }
  return arithmetic('add', (first, second) => first + second)(left, right, session);
};

const multiply: Operator = (left, right, session) => {
  if (typeof left !== 'string' && !Array.isArray(left)) {
    return arithmetic('mul', (first, second) => first * second)(left, right, session);
  }
  const times = left.length > 0 ? Math.max(0, toInteger(right)) : 0;
  session.budget.spendText(left.length * times);
  if (typeof left === 'string') return left.repeat(times);
  session.budget.spend(left.length * times);
  return Array.from({ length: times }, () => left).flat();
};

const range: Operator = (left, right, session) => {
  const [first, last] = [toInteger(left), toInteger(right)];
  const length = Math.abs(last - first) + 1;
  session.budget.spend(length);
  return Array.from({ length }, (_, index) => first + index * Math.sign(last - first));
};

const nameOfType = (value: Value, session: Session) =>
  value instanceof TypeName ? value.name : typeName(toPlainText(value, session));

const convertOrNull: Operator = (left, right, session) => {
  const type = nameOfType(right, session);
  if (left instanceof Deferred || !familyOf(type)) return cast(type, left, session);
  return attempt(
    () => cast(type, left, session),
    () => null,
  );
};

const join: Operator = (left, right, session) => {
  const separator = toText(right, session);
  const isList = left instanceof Deferred && left.type === 'array';
  if (isList) return new Deferred('string', 'join', [left, separator]);
  return joinValues(itemsOf(left), separator, session);
};

const OPERATORS: Record<string, Operator> = {
  '+': add,
  '-': arithmetic('sub', (left, right) => left - right),
  '*': multiply,
  '/': arithmetic('', (left, right) => left / right),
  '%': arithmetic('mod', (left, right) => left % right),
  '..': range,
  '-band': bitwise((left, right) => left & right),
  '-bor': bitwise((left, right) => left | right),
  '-bxor': bitwise((left, right) => left ^ right),
  '-shl': bitwise((left, right) => BigInt.asIntN(32, left << (right & 31n))),
  '-shr': bitwise((left, right) => left >> (right & 31n)),
  '-xor': (left, right) => toBoolean(left) !== toBoolean(right),
  '-f': (left, right, session) => formatText(left, asItems(right), session),
  '-join': join,
  '-is': (left, right, session) => isOfType(left, nameOfType(right, session)),
  '-isnot': (left, right, session) => !isOfType(left, nameOfType(right, session)),
  '-as': convertOrNull,
};

function replace(left: Value, right: Value, exact: boolean, session: Session): Value {
  const [pattern = '', template = ''] = itemsOf(right).map((item) => toPlainText(item, session));
  const regex = compileRegex(pattern, exact, 'g');
  const replaceIn = (item: Value) =>
    replaceRegex(toPlainText(item, session), regex, template, session);
  return Array.isArray(left) ? left.map(replaceIn) : replaceIn(left);
}

function split(left: Value, right: Value, exact: boolean, session: Session): Value {
  const [separator = '', limit = 0, options = ''] = itemsOf(right);
  if (typeof settled(separator) === 'object') unsupported('-split with a script block');
  const pattern = toPlainText(separator, session);
  const isSimple = /simplematch/i.test(toPlainText(options, session));
  const regex = compileRegex(isSimple ? escapePattern(pattern) : pattern, exact, 'g');
  return asItems(left).flatMap((item) =>
    splitRegex(toPlainText(item, session), regex, toInteger(limit), session),
  );
}

export function applyBinary(operator: string, left: Value, right: Value, context: Context): Value {
  const simple = OPERATORS[operator];
  if (simple) return simple(left, right, context.session);
  const [, casing, name = ''] = /^-(c(?!ontains)|i(?!n$))?(.*)$/.exec(operator) ?? [];
  if (name === 'replace') return replace(left, right, casing === 'c', context.session);
  if (name === 'split') return split(left, right, casing === 'c', context.session);
  return compare(name, casing === 'c', left, right, context);
}

export function applyUnary(operator: string, operand: Value, { session }: Context): Value {
  switch (operator) {
    case '-':
      return 0 - toNumber(operand);
    case '+':
      return toNumber(operand);
    case '-bnot':
      return ~toInteger(operand);
    case '-join':
      return join(operand, '', session);
    case '-split':
      return split(toPlainText(operand, session).trim(), '\\s+', true, session);
    default:
      return logicalNot(operand);
  }
}
