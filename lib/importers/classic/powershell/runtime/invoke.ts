import { CannotEvaluate } from '@/lib/importers/classic/errors';
import type { Block, Syntax } from '@/lib/importers/classic/powershell/syntax/tree';
import type { Value } from '@/lib/importers/classic/values/value';
import { bind, type Given } from './binding';
import { type Context, deeper, type Output } from './context';
import { runAll } from './execute';
import { type ScriptBlock, untilJump } from './objects';
import { setParameters, slotOf } from './parameters';
import { Scope } from './scope';

interface Callable {
  block: Block;
  file: string;
}

function checkParsed({ block: { fault }, file }: Callable): void {
  if (fault) throw new CannotEvaluate(fault.message, { file, line: fault.line ?? 1 });
}

export function runUntilReturn(body: Syntax[], context: Context, output: Output): void {
  untilJump(
    () => runAll(body, context, output),
    ({ word }) => word === 'return',
  );
}

/** Sets `$_` for the length of `work`. */
export function withItem<Result>(item: Value, { scope }: Context, work: () => Result): Result {
  const outer = scope.find('_') ?? { value: null };
  scope.set('_', { value: item });
  try {
    return work();
  } finally {
    scope.set('_', outer);
  }
}

/** Runs the block of `Where-Object` and its like, which shares its caller's variables. */
export function runInPlace(code: ScriptBlock, item: Value, context: Context, output: Output): void {
  checkParsed(code);
  const inner = deeper(context, { file: code.file });
  withItem(item, context, () =>
    runUntilReturn(code.block.process ?? code.block.body, inner, output),
  );
}

export function runForItem(code: ScriptBlock, item: Value, context: Context): Value[] {
  const output: Value[] = [];
  runInPlace(code, item, context, output);
  return output;
}

export interface Call {
  name: string;
  args: Given[];
  input: Value[] | undefined;
  dotted: boolean;
}

/** Calls a function, a script block or another script. */
export function invoke(callable: Callable, call: Call, context: Context, output: Output): void {
  checkParsed(callable);
  const { parameters, begin, process, body } = callable.block;
  const scope = call.dotted ? context.scope : new Scope(context.scope);
  const inner = deeper(context, { scope, file: callable.file });
  const { bound, rest } = bind(call.name, parameters.map(slotOf), call.args);
  if (!call.dotted || parameters.length > 0) setParameters(parameters, bound, inner);
  scope.set('args', { value: rest });
  scope.set('input', { value: call.input ?? [] });
  runUntilReturn(begin, inner, output);
  const piped = call.input && parameters.find(({ fromPipeline }) => fromPipeline);
  for (const item of call.input ?? [null]) {
    if (piped) scope.set(piped.name, { value: item });
    if (process) withItem(item, inner, () => runUntilReturn(process, inner, output));
  }
  runUntilReturn(body, inner, output);
}
