import { compare } from '@/lib/importers/classic/powershell/library/comparison';
import type { Clause, Syntax, SyntaxOf } from '@/lib/importers/classic/powershell/syntax/tree';
import { Deferred } from '@/lib/importers/classic/values/deferred';
import type { Value } from '@/lib/importers/classic/values/value';
import type { Context, Output } from './context';
import { collapse, itemsOf, toBoolean, toText, unsupported } from './convert';
import { evaluate } from './evaluate';
import { collect, runAll, valueOf } from './execute';
import { runForItem, withItem } from './invoke';
import { ScriptBlock, untilJump } from './objects';
import { runUndecidedForeach } from './undecided';

/** Runs one round, and tells which of `break` and `continue` ended it. */
function round(loop: { label?: string; body: Syntax[] }, context: Context, output: Output) {
  return untilJump(
    () => runAll(loop.body, context, output),
    ({ word, label }) => /^(break|continue)$/.test(word) && (!label || label === loop.label),
  )?.word;
}

export function runForeach(loop: SyntaxOf<'foreach'>, context: Context, output: Output): void {
  const items = valueOf(loop.items, context);
  if (items instanceof Deferred) return runUndecidedForeach(loop, items, context, output);
  for (const value of [...itemsOf(items)]) {
    context.scope.set(loop.variable, { value });
    if (round(loop, context, output) === 'break') return;
  }
}

export function runLoop(loop: SyntaxOf<'loop'>, context: Context, output: Output): void {
  const { start, test, step, ending } = loop;
  const goesOn = () => !test || toBoolean(valueOf(test, context)) !== (ending === 'until');
  if (start) collect([start], context);
  if (!ending && !goesOn()) return;
  do {
    const { skipped } = context.run;
    if (round(loop, context, output) === 'break') return;
    // A loop that waits for something which the import cannot do would never end.
    if (!step && context.run.skipped > skipped) unsupported('a loop around what it leaves out');
    if (step) collect([step], context);
  } while (goesOn());
}

function clauseMatches({ test }: Clause, item: Value, flags: string[], context: Context): boolean {
  if (!test) return false;
  const pattern = evaluate(test, context);
  if (pattern instanceof ScriptBlock)
    return toBoolean(collapse(runForItem(pattern, item, context)));
  const has = (option: string) => flags.some((flag) => option.startsWith(flag));
  const operator = (has('regex') && 'match') || (has('wildcard') && 'like') || 'eq';
  const [left, right] = [toText(item, context.session), toText(pattern, context.session)];
  return toBoolean(compare(operator, has('casesensitive'), left, right, context));
}

export function runSwitch(statement: SyntaxOf<'switch'>, context: Context, output: Output): void {
  const { flags, clauses, label } = statement;
  if (flags.includes('file')) unsupported('switch -File');
  const subject = valueOf(statement.subject, context);
  const runClauses = (item: Value) => {
    let matched = false;
    for (const clause of clauses) {
      if (!clauseMatches(clause, item, flags, context)) continue;
      matched = true;
      const jump = round({ label, body: clause.body }, context, output);
      if (jump) return jump;
    }
    const fallback = matched ? undefined : clauses.find(({ test }) => !test);
    return fallback && round({ label, body: fallback.body }, context, output);
  };
  for (const item of subject === null ? [null] : [...itemsOf(subject)]) {
    if (withItem(item, context, () => runClauses(item)) === 'break') return;
  }
}
