import { attempt } from '@/lib/importers/classic/errors';
import type { ModuleImport } from '@/lib/importers/classic/mapping/modules';
import {
  bind,
  evaluateArguments,
  slotsOf,
} from '@/lib/importers/classic/powershell/runtime/binding';
import { type Context, locate } from '@/lib/importers/classic/powershell/runtime/context';
import { itemsOf, toPlainText } from '@/lib/importers/classic/powershell/runtime/convert';
import {
  type Block,
  type Command,
  descendants,
  literalText,
} from '@/lib/importers/classic/powershell/syntax/tree';
import { Table } from '@/lib/importers/classic/values/table';
import type { Value } from '@/lib/importers/classic/values/value';

const SIGNATURE = 'Name ModuleName|Module ModuleVersion';

const commandsByBlock = new WeakMap<Block, Command[]>();

function readImport(command: Command, context: Context): ModuleImport[] {
  const args = evaluateArguments(command.args, context);
  const { bound } = bind('Import-DscResource', slotsOf(SIGNATURE), args);
  const text = (value: Value | undefined) => toPlainText(value ?? null, context.session);
  const resources = itemsOf(bound.get('Name') ?? null).map(text);
  return itemsOf(bound.get('ModuleName') ?? null).map((module) => {
    if (!(module instanceof Table)) {
      return {
        module: text(module),
        version: text(bound.get('ModuleVersion')) || undefined,
        resources,
      };
    }
    const version = text(module.get('RequiredVersion') ?? module.get('ModuleVersion'));
    return { module: text(module.get('ModuleName')), version: version || undefined, resources };
  });
}

/** `Import-DscResource` counts for the whole configuration, wherever in it it stands. */
export function importsOf(block: Block, context: Context): ModuleImport[] {
  const commands =
    commandsByBlock.get(block) ??
    descendants(block.body, ['resource', 'configuration']).filter(
      (syntax): syntax is Command =>
        syntax.kind === 'command' && /^import-dscresource$/i.test(literalText(syntax.name) ?? ''),
    );
  commandsByBlock.set(block, commands);
  return commands.flatMap((command) =>
    attempt(
      () => readImport(command, context),
      (failure) => {
        context.session.fail(
          locate(context, command),
          failure,
          'Until then, the module is unknown.',
        );
        return [];
      },
    ),
  );
}
