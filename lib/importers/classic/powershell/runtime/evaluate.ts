import { attempt, CannotEvaluate } from '@/lib/importers/classic/errors';
import { withOctopusTokens } from '@/lib/importers/classic/powershell/dsc/octopus';
import { getIndex } from '@/lib/importers/classic/powershell/library/members';
import { callMethod } from '@/lib/importers/classic/powershell/library/methods';
import { applyBinary, applyUnary } from '@/lib/importers/classic/powershell/library/operators';
import { callStatic, getStatic } from '@/lib/importers/classic/powershell/library/statics';
import type { Entry, Expression, SyntaxOf } from '@/lib/importers/classic/powershell/syntax/tree';
import { Deferred } from '@/lib/importers/classic/values/deferred';
import { Table } from '@/lib/importers/classic/values/table';
import { Unknown, type Value } from '@/lib/importers/classic/values/value';
import { type Context, locate } from './context';
import { collapse, toCondition, toNumber, toPlainText, toText, unsupported } from './convert';
import { collect, valueOf } from './execute';
import { ScriptBlock, TypeName } from './objects';
import { cast } from './types';
import { assign, readMember, readVariable } from './variables';

/** Passing a failure on takes as long as this many steps. */
const FAILURE_STEPS = 50;

/** Gives a failure the line where it arose. */
export function located<Result>(
  syntax: { line: number },
  context: Context,
  work: () => Result,
): Result {
  context.session.budget.spend();
  return attempt(work, (failure) => {
    context.session.budget.spend(FAILURE_STEPS);
    failure.at ??= locate(context, syntax);
    throw failure;
  });
}

/** Puts off a failure until the value is used, which may be never. */
export function orUnknown(work: () => Value): Value {
  return attempt(work, (failure) => new Unknown(failure));
}

export function entryKey({ key }: Entry, seen: Table, context: Context): string {
  const name = toPlainText(evaluate(key, context), context.session);
  if (!seen.has(name)) return name;
  throw new CannotEvaluate(`${name} is given twice. Remove one.`, locate(context, key));
}

function evaluateHashtable(entries: Entry[], context: Context): Table {
  const table = new Table();
  for (const entry of entries) {
    const key = entryKey(entry, table, context);
    const value = orUnknown(() => valueOf(entry.value, context));
    context.session.secrets.consider(key, value);
    table.set(key, value);
  }
  return table;
}

function evaluateBinary({ operator, left, right }: SyntaxOf<'binary'>, context: Context): Value {
  const first = evaluate(left, context);
  if (operator !== '-and' && operator !== '-or') {
    return applyBinary(operator, first, evaluate(right, context), context);
  }
  const decisive = operator === '-or';
  const before = toCondition(first);
  if (before === decisive) return decisive;
  const after = toCondition(evaluate(right, context));
  if (typeof before === 'boolean' || after === decisive) return after;
  if (typeof after === 'boolean') return before;
  return new Deferred('bool', operator.slice(1), [before, after]);
}

function staticTarget(target: Expression, context: Context): string {
  const type = evaluate(target, context);
  return type instanceof TypeName ? type.name : unsupported('"::" on anything but a type');
}

function evaluateMethod(method: SyntaxOf<'method'>, context: Context): Value {
  const name = toPlainText(evaluate(method.name, context), context.session);
  const args = () => method.args.map((argument) => evaluate(argument, context));
  if (method.isStatic) return callStatic(staticTarget(method.target, context), name, args, context);
  return callMethod(evaluate(method.target, context), name, args(), context);
}

function evaluateSubexpression({ body, asArray }: SyntaxOf<'subexpression'>, context: Context) {
  const values = collect(body, context);
  const [first] = values;
  const isList = values.length === 1 && first instanceof Deferred && first.type === 'array';
  return asArray && !isList ? values : collapse(values);
}

function evaluateKind(expression: Expression, context: Context): Value {
  const { session } = context;
  switch (expression.kind) {
    case 'literal':
      if (typeof expression.value === 'number') return expression.value;
      return withOctopusTokens(expression.value, session);
    case 'template':
      return session.concat(
        expression.parts.map((part) =>
          typeof part === 'string'
            ? withOctopusTokens(part, session)
            : toText(evaluate(part, context), session),
        ),
      );
    case 'variable':
      return readVariable(expression, context);
    case 'list':
      return expression.items.map((item) => evaluate(item, context));
    case 'parentheses':
      return valueOf(expression.inner, context);
    case 'subexpression':
      return evaluateSubexpression(expression, context);
    case 'hashtable':
      return evaluateHashtable(expression.entries, context);
    case 'block':
      return new ScriptBlock(expression.block, context.file);
    case 'type':
      return new TypeName(expression.name);
    case 'cast':
      return cast(expression.type, evaluate(expression.operand, context), session);
    case 'unary':
      return applyUnary(expression.operator, evaluate(expression.operand, context), context);
    case 'increment': {
      const before = toNumber(evaluate(expression.target, context));
      assign(expression.target, before + expression.by, context);
      return expression.postfix ? before : before + expression.by;
    }
    case 'binary':
      return evaluateBinary(expression, context);
    case 'member': {
      if (!expression.isStatic) return readMember(expression, context);
      const name = toPlainText(evaluate(expression.name, context), session);
      return getStatic(staticTarget(expression.target, context), name, session);
    }
    case 'method':
      return evaluateMethod(expression, context);
    case 'index':
      return getIndex(
        evaluate(expression.target, context),
        valueOf(expression.index, context),
        session,
      );
  }
}

export function evaluate(expression: Expression, context: Context): Value {
  return located(expression, context, () => evaluateKind(expression, context));
}
