import { attempt, CannotEvaluate } from '@/lib/importers/classic/errors';
import { loadData } from '@/lib/importers/classic/powershell/library/file-cmdlets';
import { evaluateDataFile } from '@/lib/importers/classic/powershell/read-script';
import { bind, type Given, slotsOf } from '@/lib/importers/classic/powershell/runtime/binding';
import {
  type Compilation,
  type Context,
  deeper,
} from '@/lib/importers/classic/powershell/runtime/context';
import { settled, toText } from '@/lib/importers/classic/powershell/runtime/convert';
import { evaluate, orUnknown } from '@/lib/importers/classic/powershell/runtime/evaluate';
import { runUntilReturn } from '@/lib/importers/classic/powershell/runtime/invoke';
import { setParameters, slotOf } from '@/lib/importers/classic/powershell/runtime/parameters';
import { type Definition, Scope } from '@/lib/importers/classic/powershell/runtime/scope';
import type { SyntaxOf } from '@/lib/importers/classic/powershell/syntax/tree';
import { stemOf } from '@/lib/importers/classic/source-files';
import { Deferred, labelOf, type Text } from '@/lib/importers/classic/values/deferred';
import { Table } from '@/lib/importers/classic/values/table';
import { known, Unknown, type Value } from '@/lib/importers/classic/values/value';
import { addHosts, mergeNodes } from './data';
import { importsOf } from './imports';
import { enclose } from './instances';

const BUILT_IN_PARAMETERS =
  'InstanceName DependsOn PsDscRunAsCredential OutputPath ConfigurationData';

export function defineConfiguration(
  syntax: SyntaxOf<'configuration'>,
  context: Context,
): Definition {
  const { block, line, isMeta } = syntax;
  const written = orUnknown(() => evaluate(syntax.name, context));
  const name = typeof written === 'string' && written !== '' ? written : stemOf(context.file);
  const kind = isMeta ? 'meta-configuration' : 'configuration';
  const definition: Definition = { name, block, line, kind, file: context.file };
  context.scope.define(definition, written instanceof Deferred ? labelOf(written) : name);
  context.run.configurations.push(definition);
  return definition;
}

function runBody(definition: Definition, bound: Table, context: Context, isRoot: boolean): void {
  const { block } = definition;
  const { scriptParameters } = context.run;
  // What the script takes and passes on must not be given a second time.
  const outside = (name: string) => !(scriptParameters.has(name.toLowerCase()) && bound.has(name));
  setParameters(block.parameters, bound, context, isRoot ? outside : undefined);
  const imports = [...importsOf(block, context), ...context.imports];
  const body = [...block.begin, ...(block.process ?? []), ...block.body];
  runUntilReturn(body, { ...context, imports, within: [...context.within, block] }, undefined);
}

/** One configuration used as a resource in another. */
export function runComposite(definition: Definition, name: Text, given: Table, context: Context) {
  context.run.used.add(definition.block);
  const enclosure = enclose(definition.name, name, given, context);
  const isDeclared = (key: string) =>
    definition.block.parameters.some(
      (parameter) => parameter.name.toLowerCase() === key.toLowerCase(),
    );
  const stray = given.keys().find((key) => !isDeclared(key));
  if (stray) throw new CannotEvaluate(`${definition.name} has no parameter ${stray}. Remove it.`);
  const scope = new Scope(context.scope, { InstanceName: name });
  runBody(definition, given, deeper(context, { scope, enclosure, file: definition.file }), false);
}

/** Data that the script does not name: a psd1 file of the same name, or the only one given. */
function dataBeside(
  { session, file, depth }: Context,
  compilation: Compilation,
): Table | undefined {
  const given = session.files.given.files.filter(({ name }) => /\.psd1$/i.test(name));
  const [found] = given.length === 1 ? given : session.files.find(`${stemOf(file)}.psd1`, file);
  if (!found) return undefined;
  const data = evaluateDataFile(found, session, depth);
  if (!data.has('AllNodes')) return undefined;
  session.files.consumed.add(found);
  const message = `The script names no configuration data, so ${found.name} is used.`;
  session.warn(compilation.at, `${message} Name another file with --data.`);
  return data;
}

/** A script that leaves the call to its reader may still hold the one set of data for it. */
function dataInScript(
  { scope, session }: Context,
  { uncalled, at }: Compilation,
): Table | undefined {
  const values = new Set(scope.root.ownValues().map(([, value]) => value));
  const [data, ...others] = [...values].filter(
    (value): value is Table => value instanceof Table && value.has('AllNodes'),
  );
  if (!uncalled || !data || others.length > 0) return undefined;
  session.warn(
    at,
    'The configuration data that the script holds is used. Name other data with --data.',
  );
  return data;
}

function findData(
  passed: Value,
  definition: Definition,
  compilation: Compilation,
  context: Context,
) {
  if (context.run.data) return context.run.data;
  if (passed instanceof Table) return passed;
  if (known(passed) !== null) return loadData(passed, context);
  const isUsed = /\$(AllNodes|ConfigurationData|Node\.(?!NodeName))/i.test(definition.block.text);
  const data = isUsed && (dataInScript(context, compilation) ?? dataBeside(context, compilation));
  if (data) return data;
  throw new CannotEvaluate('This needs configuration data. Give its psd1 file with --data.');
}

/** `$ConfigurationData` and `$AllNodes`, which are a problem only if missing and used. */
function dataVariables(
  passed: Value,
  definition: Definition,
  compilation: Compilation,
  context: Context,
) {
  const { session } = context;
  return attempt<Record<string, Value>>(
    () => {
      const data = findData(passed, definition, compilation, context).copy();
      compilation.entries = mergeNodes(data, session);
      addHosts(data, compilation.entries, compilation.at, session);
      const AllNodes = [...compilation.entries.values()];
      data.set('AllNodes', AllNodes);
      return { ConfigurationData: data, AllNodes };
    },
    (failure) => {
      const isNamed = passed !== null || context.run.data;
      const message =
        isNamed && !failure.at
          ? `${failure.message} Or give the data with --data.`
          : failure.message;
      const unknown = new Unknown(new CannotEvaluate(message, failure.at));
      return { ConfigurationData: unknown, AllNodes: unknown };
    },
  );
}

export function compile(definition: Definition, bound: Table, context: Context, uncalled: boolean) {
  const { name, file, line } = definition;
  const { session } = context;
  const compilation: Compilation = {
    name,
    uncalled,
    at: { file, line },
    nodes: new Map(),
    entries: new Map(),
  };
  context.run.used.add(definition.block);
  const data = dataVariables(
    bound.take('ConfigurationData') ?? null,
    definition,
    compilation,
    context,
  );
  const scope = new Scope(context.scope, data);
  try {
    runBody(definition, bound, deeper(context, { scope, file, compilation, imports: [] }), true);
  } finally {
    for (const node of compilation.nodes.values()) session.nodes.push(node);
  }
}

export function callConfiguration(definition: Definition, args: () => Given[], context: Context) {
  context.run.used.add(definition.block);
  const own = definition.block.parameters.map(slotOf);
  const isOwn = (name: string) =>
    own.some((slot) => slot.name.toLowerCase() === name.toLowerCase());
  const slots = [...slotsOf(BUILT_IN_PARAMETERS).filter(({ name }) => !isOwn(name)), ...own];
  const { bound } = bind(definition.name, slots, args());
  if (!context.compilation) {
    if (context.condition) settled(context.condition);
    return compile(definition, bound, context, false);
  }
  const name = toText(known(bound.take('InstanceName') ?? definition.name), context.session);
  bound.take('OutputPath');
  bound.take('ConfigurationData');
  runComposite(definition, name, bound, context);
}
