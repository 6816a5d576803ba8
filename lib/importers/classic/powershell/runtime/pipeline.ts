import { CannotEvaluate } from '@/lib/importers/classic/errors';
import { callConfiguration } from '@/lib/importers/classic/powershell/dsc/configuration';
import { findCmdlet, isHarmless } from '@/lib/importers/classic/powershell/library/cmdlets';
import { loadScript } from '@/lib/importers/classic/powershell/library/file-cmdlets';
import {
  type Command,
  literalText,
  type SyntaxOf,
} from '@/lib/importers/classic/powershell/syntax/tree';
import { labelOf } from '@/lib/importers/classic/values/deferred';
import { known, type Value } from '@/lib/importers/classic/values/value';
import { bind, evaluateArguments, slotsOf } from './binding';
import type { Context, Output } from './context';
import { itemsOf, toText } from './convert';
import { evaluate, located } from './evaluate';
import { collect } from './execute';
import { invoke } from './invoke';
import { ScriptBlock } from './objects';

function runCommand(
  command: Command,
  input: Value[] | undefined,
  context: Context,
  output: Output,
) {
  const target = evaluate(command.name, context);
  const call = (name: string) => {
    return { name, input, dotted: command.dotted, args: evaluateArguments(command.args, context) };
  };
  if (target instanceof ScriptBlock) return invoke(target, call('the block'), context, output);
  const path = toText(target, context.session);
  // A module's name may come first, as in `Microsoft.PowerShell.Utility\Write-Host`.
  const name = labelOf(path).replace(/^\w[\w.]*\\(?=\w+-\w+$)/, '');
  const definition = context.scope.definition(name);
  if (definition?.kind === 'function') return invoke(definition, call(name), context, output);
  if (definition) return callConfiguration(definition, () => call(name).args, context);
  if (/\.ps1$/i.test(name)) return invoke(loadScript(path, context), call(name), context, output);
  if (isHarmless(name) && !(output && /^(get|test|start)-/i.test(name))) return;
  const cmdlet = findCmdlet(name);
  if (!cmdlet) {
    const remedy = output
      ? 'Write its result in its place.'
      : 'If hosts need what it does, declare that as a resource.';
    throw new CannotEvaluate(`The import never runs commands, so ${name} was not run. ${remedy}`);
  }
  const { bound, rest } = bind(name, slotsOf(cmdlet.signature), call(name).args);
  const get = (key: string) => known(bound.get(key) ?? null);
  for (const value of cmdlet.run({ get, bound, rest, input, context, output })) {
    output?.push(value);
  }
}

export function runPipeline(
  pipeline: SyntaxOf<'pipeline'>,
  context: Context,
  output: Output,
): void {
  const { source, commands } = pipeline;
  // Output that is only thrown away must not turn a skipped command into an unknown value.
  const discards = /^out-(null|host|default)$/i.test(literalText(commands.at(-1)?.name) ?? '');
  let input = source && collect([source], context);
  for (const item of input ?? []) itemsOf(item);
  commands.forEach((command, index) => {
    const fromEnd = commands.length - 1 - index;
    const passed: Output = fromEnd === 0 ? output : fromEnd === 1 && discards ? undefined : [];
    located(command, context, () =>
      runCommand(command, input, context, command.redirected ? undefined : passed),
    );
    context.session.budget.spend(input?.length ?? 0);
    input = passed ?? [];
  });
}
