import type { CannotEvaluate } from '@/lib/importers/classic/errors';
import { isHarmless } from '@/lib/importers/classic/powershell/library/cmdlets';
import {
  type Command,
  descendants,
  literalText,
  type Syntax,
} from '@/lib/importers/classic/powershell/syntax/tree';
import { type Context, locate } from './context';
import { spoilWrites } from './variables';

function calledConfiguration({ name }: Command, { scope }: Context) {
  const definition = scope.definition(literalText(name) ?? '');
  return definition?.kind === 'function' ? undefined : definition;
}

/** Whether running this syntax could add an instance to a document. */
export function declaresSomething(tree: Syntax, context: Context): boolean {
  return descendants(tree, ['configuration', 'resource']).some((syntax) => {
    if (syntax.kind === 'command') return calledConfiguration(syntax, context) !== undefined;
    if (!context.compilation) return false;
    return syntax.kind === 'node' || (syntax.kind === 'resource' && syntax.name !== undefined);
  });
}

function hasEffects(statement: Syntax): boolean {
  return descendants(statement, ['assignment', 'parentheses']).some((syntax) => {
    if (syntax.kind === 'command') return !isHarmless(literalText(syntax.name) ?? '');
    return syntax.kind === 'flow' || syntax.kind === 'resource';
  });
}

/**
 * A statement that could not be evaluated is an error where a document may lack something for it.
 * The rest of a script only prepares or deploys, so there it is a warning.
 */
export function reportSkipped(statement: Syntax, failure: CannotEvaluate, context: Context): void {
  const { session, compilation } = context;
  const at = locate(context, statement);
  session.budget.spend(descendants(statement).length);
  spoilWrites(statement, failure, context);
  context.run.skipped++;
  const isThrow = statement.kind === 'flow' && statement.word === 'throw';
  if (isThrow || declaresSomething(statement, context) || (compilation && hasEffects(statement))) {
    session.fail(at, failure, `Until then, the statement on line ${at.line} is left out.`);
  } else {
    session.warn(failure.at ?? at, failure.message);
  }
}
