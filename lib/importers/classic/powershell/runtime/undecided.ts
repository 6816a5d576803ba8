import { CannotEvaluate } from '@/lib/importers/classic/errors';
import {
  descendants,
  type Syntax,
  type SyntaxOf,
} from '@/lib/importers/classic/powershell/syntax/tree';
import { both, Deferred, not, whyDeferred } from '@/lib/importers/classic/values/deferred';
import { Unknown, type Value } from '@/lib/importers/classic/values/value';
import { type Context, locate, type Output } from './context';
import { collapse } from './convert';
import { runAll } from './execute';
import { spoilWrites, writesIn, writeVariable } from './variables';

// Branches and loops that depend on a value which is known only when the document runs.

function failureOf(value: Deferred, statement: Syntax, context: Context): CannotEvaluate {
  return new CannotEvaluate(`This ${whyDeferred(value)}`, locate(context, statement));
}

/** A jump, or a change inside a list or hashtable, cannot be made for some hosts only. */
function isSeparable(body: Syntax[]): boolean {
  const jumps = descendants(body, ['resource']).some(({ kind }) => kind === 'flow');
  return !jumps && !writesIn(body).some(({ inPlace }) => inPlace);
}

function choose(test: Deferred, then: Value, otherwise: Value): Value | undefined {
  if (then === otherwise) return then;
  if (typeof then === 'boolean' && typeof otherwise === 'boolean') return then ? test : not(test);
  const isText = (value: Value): value is string | Deferred =>
    typeof value === 'string' || (value instanceof Deferred && value.type === 'string');
  if (isText(then) && isText(otherwise))
    return new Deferred('string', 'if', [test, then, otherwise]);
  if (!Number.isInteger(then) || !Number.isInteger(otherwise)) return undefined;
  return new Deferred('int', 'if', [test, Number(then), Number(otherwise)]);
}

/** Runs both branches. Their instances get a `condition`, and their values an `if()`. */
export function runUndecidedIf(
  statement: SyntaxOf<'if'>,
  test: Deferred,
  context: Context,
  output: Output,
): void {
  const failure = failureOf(test, statement, context);
  const branches = [...statement.then, ...statement.otherwise];
  if (!isSeparable(branches)) throw failure;
  const variables = writesIn(branches).map(({ variable }) => variable);
  context.session.budget.spend(descendants(branches).length);
  const snapshot = () => variables.map(({ name }) => context.scope.find(name)?.value ?? null);
  const restore = (values: Value[]) =>
    variables.forEach((variable, index) => writeVariable(variable, values[index] ?? null, context));
  const before = snapshot();
  const runBranch = (body: Syntax[], holds: Deferred) => {
    const written: Output = output && [];
    restore(before);
    runAll(body, { ...context, condition: both(context.condition, holds) }, written);
    return { values: snapshot(), result: collapse(written ?? []) };
  };
  const then = runBranch(statement.then, test);
  const otherwise = runBranch(statement.otherwise, not(test));
  restore(
    then.values.map((value, index) => {
      const chosen = choose(test, value, otherwise.values[index] ?? null);
      return chosen === undefined ? new Unknown(failure) : chosen;
    }),
  );
  const result = choose(test, then.result, otherwise.result);
  if (result === undefined) throw failure;
  if (result !== null) output?.push(result);
}

/** The context and item for the body of a loop over a list parameter: a `copy` loop. */
export function copyOver(list: Deferred, context: Context): { inner: Context; item: Deferred } {
  if (list.type !== 'array' || context.copy || !context.compilation) {
    throw new CannotEvaluate(`This loop ${whyDeferred(list)}`);
  }
  const copy = {
    name: list.parameterName ?? 'items',
    count: new Deferred('int', 'length', [list]),
  };
  const item = new Deferred('string', '[]', [list, new Deferred('int', 'copyIndex', [])]);
  return { inner: { ...context, copy }, item };
}

export function runUndecidedForeach(
  loop: SyntaxOf<'foreach'>,
  list: Deferred,
  context: Context,
  output: Output,
): void {
  const failure = failureOf(list, loop, context);
  if (output || !isSeparable(loop.body)) throw failure;
  const { inner, item } = copyOver(list, context);
  // What one round leaves to the next, or to the lines after the loop, is unknown.
  spoilWrites(loop, failure, context);
  context.scope.set(loop.variable, { value: item });
  runAll(loop.body, inner, undefined);
  spoilWrites(loop, failure, context);
}
