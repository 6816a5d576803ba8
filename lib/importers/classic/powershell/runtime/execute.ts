import { attempt, CannotEvaluate } from '@/lib/importers/classic/errors';
import { defineConfiguration } from '@/lib/importers/classic/powershell/dsc/configuration';
import { runNode } from '@/lib/importers/classic/powershell/dsc/node';
import { runResource } from '@/lib/importers/classic/powershell/dsc/resource';
import { applyBinary } from '@/lib/importers/classic/powershell/library/operators';
import {
  type Expression,
  literalText,
  type Statement,
  type Syntax,
  type SyntaxOf,
} from '@/lib/importers/classic/powershell/syntax/tree';
import { Deferred, labelOf } from '@/lib/importers/classic/values/deferred';
import { Unknown, type Value } from '@/lib/importers/classic/values/value';
import type { Context, Output } from './context';
import { collapse, toCondition, toText } from './convert';
import { evaluate, located } from './evaluate';
import { runForeach, runLoop, runSwitch } from './loops';
import { Jump } from './objects';
import { runPipeline } from './pipeline';
import { declaresSomething, reportSkipped } from './skipped';
import { runUndecidedIf } from './undecided';
import { assign, spoilWrites } from './variables';

const STATEMENTS = new Set<Syntax['kind']>([
  ...(['pipeline', 'assignment', 'if', 'foreach', 'loop', 'switch', 'try', 'flow'] as const),
  ...(['function', 'configuration', 'node', 'resource', 'declaration'] as const),
]);
const SILENT_METHODS = /^(add|addrange|remove|removeat|insert|clear|set_item)$/i;

const isStatement = (syntax: Syntax): syntax is Statement => STATEMENTS.has(syntax.kind);

/** The output of statements. Whatever cannot be evaluated in them makes all of it unknown. */
export function collect(body: Syntax[], context: Context): Value[] {
  const output: Value[] = [];
  runAll(body, context, output);
  return output;
}

export function valueOf(syntax: Syntax, context: Context): Value {
  if (!isStatement(syntax)) return evaluate(syntax, context);
  if (syntax.kind !== 'assignment') return collapse(collect([syntax], context));
  runAssignment(syntax, context);
  return evaluate(syntax.target, context);
}

function runAssignment(assignment: SyntaxOf<'assignment'>, context: Context): void {
  const { target, operator, value: source } = assignment;
  const { session } = context;
  const run = () => {
    const isCollected = isStatement(source) && source.kind !== 'assignment';
    const output = isCollected ? collect([source], context) : [valueOf(source, context)];
    const given = collapse(output);
    const value = operator
      ? applyBinary(operator, evaluate(target, context), given, context)
      : given;
    assign(target, value, context, !operator && output.length === 0);
  };
  attempt(
    () => located(assignment, context, run),
    (failure) => {
      if (declaresSomething(source, context)) throw failure;
      if (target.kind === 'member' || target.kind === 'index') {
        // Only that one entry is unknown, if it can be reached.
        const spoilEntry = () => assign(target, new Unknown(failure), context);
        attempt(spoilEntry, () => spoilWrites(assignment, failure, context));
      } else {
        spoilWrites(assignment, failure, context);
      }
      if (failure.at) session.warn(failure.at, failure.message);
    },
  );
}

function runFlow({ word, value }: SyntaxOf<'flow'>, context: Context, output: Output): never {
  if (word === 'throw') {
    const thrown = value ? labelOf(toText(valueOf(value, context), context.session)) : '';
    throw new CannotEvaluate(`The script throws "${thrown}". Give it the values that it asks for.`);
  }
  if (word === 'return' && value) run(value, context, output);
  const label = value?.kind === 'pipeline' ? literalText(value.commands[0]?.name) : undefined;
  throw new Jump(word, label?.toLowerCase());
}

function runStatement(statement: Statement, context: Context, output: Output): void {
  switch (statement.kind) {
    case 'pipeline':
      return runPipeline(statement, context, output);
    case 'assignment':
      return runAssignment(statement, context);
    case 'if': {
      const test = toCondition(valueOf(statement.test, context));
      if (test instanceof Deferred) return runUndecidedIf(statement, test, context, output);
      return runAll(test ? statement.then : statement.otherwise, context, output);
    }
    case 'foreach':
      return runForeach(statement, context, output);
    case 'loop':
      return runLoop(statement, context, output);
    case 'switch':
      return runSwitch(statement, context, output);
    case 'try':
      // What the import cannot do is no reason to think that PowerShell would have failed.
      return runAll([...statement.body, ...statement.cleanup], context, output);
    case 'flow':
      return runFlow(statement, context, output);
    case 'function':
      return context.scope.define({ ...statement, file: context.file });
    case 'configuration':
      return void defineConfiguration(statement, context);
    case 'node':
      return runNode(statement, context);
    case 'resource':
      return runResource(statement, context, output);
    case 'declaration':
      return;
  }
}

function givesNothing(expression: Expression, context: Context): boolean {
  if (expression.kind === 'variable')
    return context.scope.find(expression.name)?.isNothing ?? false;
  if (expression.kind === 'cast') return expression.type === 'void';
  return expression.kind === 'increment';
}

function run(syntax: Syntax, context: Context, output: Output): void {
  context.session.position = { file: context.file, line: syntax.line };
  if (isStatement(syntax)) {
    return located(syntax, context, () => runStatement(syntax, context, output));
  }
  if (syntax.kind === 'subexpression' && !syntax.asArray)
    return runAll(syntax.body, context, output);
  if (syntax.kind === 'parentheses' && syntax.inner.kind === 'pipeline') {
    const value = valueOf(syntax.inner, context);
    return value === null ? undefined : emit(value, context, output);
  }
  const value = evaluate(syntax, context);
  const isVoid =
    value === null &&
    syntax.kind === 'method' &&
    SILENT_METHODS.test(literalText(syntax.name) ?? '');
  if (!isVoid && !givesNothing(syntax, context)) emit(value, context, output);
}

/** A list is unrolled by one level as it is written to the output. */
function emit(value: Value, { session }: Context, output: Output): void {
  const items = Array.isArray(value) ? value : [value];
  session.budget.spend(items.length);
  for (const item of items) output?.push(item);
}

/** Where nothing uses the output, a statement that fails is reported and the next one still runs. */
export function runAll(body: Syntax[], context: Context, output: Output): void {
  context.session.budget.spend();
  for (const syntax of body) {
    if (output) run(syntax, context, output);
    else {
      attempt(
        () => run(syntax, context, undefined),
        (failure) => reportSkipped(syntax, failure, context),
      );
    }
  }
}
