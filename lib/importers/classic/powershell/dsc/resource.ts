import { CannotEvaluate } from '@/lib/importers/classic/errors';
import { explainPullBlock, isPullBlock } from '@/lib/importers/classic/mapping/settings';
import {
  type Context,
  locate,
  type Output,
} from '@/lib/importers/classic/powershell/runtime/context';
import { settled, toText } from '@/lib/importers/classic/powershell/runtime/convert';
import {
  entryKey,
  evaluate,
  located,
  orUnknown,
} from '@/lib/importers/classic/powershell/runtime/evaluate';
import { valueOf } from '@/lib/importers/classic/powershell/runtime/execute';
import { ScriptBlock } from '@/lib/importers/classic/powershell/runtime/objects';
import { readVariable } from '@/lib/importers/classic/powershell/runtime/variables';
import type { Entry, SyntaxOf } from '@/lib/importers/classic/powershell/syntax/tree';
import { usingNames, withUsingValues } from '@/lib/importers/classic/using';
import { Table } from '@/lib/importers/classic/values/table';
import { known, LanguageValue, type Value } from '@/lib/importers/classic/values/value';
import { runComposite } from './configuration';
import { declare } from './instances';
import { currentNode } from './node';
import { withOctopusTokens } from './octopus';

const MANAGER = /^(LocalConfigurationManager|Settings)$/i;

function readEntries(
  entries: Entry[],
  context: Context,
  read: (entry: Entry, key: string) => Value,
) {
  const properties = new Table([], 'instance');
  for (const entry of entries) {
    const key = entryKey(entry, properties, context);
    properties.set(key, read(entry, key));
  }
  return properties;
}

/** A script block becomes its text, after the values of its `$using:` variables. */
function scriptText({ block }: ScriptBlock, line: number, context: Context): Value {
  const { session } = context;
  const { names, body } = usingNames(block.text);
  const values = names.map((name): [string, Value] => {
    const value = readVariable({ kind: 'variable', line, name, scope: undefined }, context);
    return [name, value instanceof ScriptBlock ? value.block.text : value];
  });
  return session.concat([withUsingValues(values, body, session), withOctopusTokens(body, session)]);
}

/** A copy of the value as it is now, because the script may go on to change it. */
function toProperty(value: Value, line: number, context: Context, depth = 0): Value {
  const { budget } = context.session;
  const inner = (item: Value) => toProperty(item, line, context, depth + 1);
  budget.spend();
  budget.checkDepth(depth);
  if (value instanceof ScriptBlock) return scriptText(value, line, context);
  if (value instanceof LanguageValue)
    throw new CannotEvaluate(`A property cannot be ${value.description}.`);
  if (Array.isArray(value)) return value.flatMap(inner);
  if (!(value instanceof Table)) return known(value);
  return new Table(
    value.entries().map(([key, item]) => [key, inner(item)]),
    value.kind,
  );
}

function propertyValue(entry: Entry, context: Context): Value {
  const read = () => toProperty(valueOf(entry.value, context), entry.line, context);
  return located(entry, context, read);
}

function runManager(statement: SyntaxOf<'resource'>, context: Context): void {
  if (context.condition) settled(context.condition);
  const node = currentNode(context);
  const given = readEntries(statement.entries, context, (entry) =>
    orUnknown(() => propertyValue(entry, context)),
  );
  const properties = new Table([...(node.manager?.properties.entries() ?? []), ...given.entries()]);
  node.manager = { at: locate(context, statement), properties };
}

/** A configuration may be named after a resource that it uses. */
function findComposite(type: string, { scope, within }: Context) {
  const definition = scope.definition(type);
  return definition?.kind === 'configuration' && !within.includes(definition.block)
    ? definition
    : undefined;
}

export function runResource(
  statement: SyntaxOf<'resource'>,
  context: Context,
  output: Output,
): void {
  const { type, entries } = statement;
  const { session } = context;
  const at = locate(context, statement);
  const composite = findComposite(type, context);
  if (!composite && MANAGER.test(type) && !output) return runManager(statement, context);
  if (!composite && isPullBlock(type)) {
    currentNode(context).manager ??= { at, properties: new Table() };
    return session.warn(at, explainPullBlock(type));
  }
  if (!statement.name && !composite) {
    if (!output)
      throw new CannotEvaluate(`This ${type} needs a name, as in "${type} Example { … }".`);
    return void output.push(
      readEntries(entries, context, (entry) => propertyValue(entry, context)),
    );
  }
  const name = statement.name ? toText(evaluate(statement.name, context), session) : type;
  if (name === '')
    throw new CannotEvaluate(`The name of this ${type} is empty. Check what it is made of.`);
  if (composite) {
    const given = readEntries(entries, context, ({ value }) =>
      orUnknown(() => valueOf(value, context)),
    );
    return runComposite(composite, name, given, context);
  }
  const properties = readEntries(entries, context, (entry, key) => {
    const read = () => propertyValue(entry, context);
    if (/^DependsOn$/i.test(key)) return read();
    return session.property(locate(context, entry), name, key, read);
  });
  declare({ at, type, name, properties }, context);
}
