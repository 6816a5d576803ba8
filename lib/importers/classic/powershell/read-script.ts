import { CannotEvaluate, FileError } from '@/lib/importers/classic/errors';
import type { Session } from '@/lib/importers/classic/session';
import { baseName, type SourceFile } from '@/lib/importers/classic/source-files';
import { Table } from '@/lib/importers/classic/values/table';
import { Unknown, type Value } from '@/lib/importers/classic/values/value';
import { compile, defineConfiguration } from './dsc/configuration';
import { addHosts, mergeNodes } from './dsc/data';
import { joinPath } from './library/paths';
import { type Context, deeper, type Run } from './runtime/context';
import { toText } from './runtime/convert';
import { collect, runAll } from './runtime/execute';
import { untilJump } from './runtime/objects';
import { setParameters } from './runtime/parameters';
import { type Definition, Scope } from './runtime/scope';
import { authorsFolder, writesIn } from './runtime/variables';
import { parseScript } from './syntax/statements';
import { type Block, descendants, literalText } from './syntax/tree';

export function noteAssignedNames(block: Block, { assignedNames }: Run): void {
  for (const { variable } of writesIn(block)) assignedNames.add(variable.name.toLowerCase());
}

function startRun(file: string, session: Session, data?: Table): Context {
  const run: Run = {
    data,
    assignedNames: new Set(),
    scriptParameters: new Set(),
    configurations: [],
    used: new Set(),
    skipped: 0,
  };
  const context = { session, run, file, scope: new Scope(), depth: 0, imports: [], within: [] };
  const Name = baseName(file);
  const Path = joinPath(toText(authorsFolder('PSScriptRoot', context), session), Name);
  const MyCommand = new Table(Object.entries({ Name, Path, Definition: Path }), 'object');
  context.scope.set('PSCommandPath', { value: Path });
  context.scope.set('MyInvocation', { value: new Table([['MyCommand', MyCommand]], 'object') });
  return context;
}

const untilExit = (work: () => void) => untilJump(work, () => true);

export function evaluateDataFile(file: SourceFile, session: Session, depth = 0): Table {
  const block = parseScript(session.files.text(file), session.budget);
  const context = deeper({ ...startRun(file.name, session), depth }, {});
  noteAssignedNames(block, context.run);
  let values: Value[] = [];
  untilExit(() => (values = collect(block.body, context)));
  // Some data files assign their hashtable to a variable, to be dot-sourced.
  const assigned = writesIn(block).map(({ variable }) => context.scope.find(variable.name)?.value);
  const data = values.length > 0 ? values[0] : assigned.findLast((value) => value instanceof Table);
  if (data instanceof Table && values.length <= 1) return data;
  throw new FileError('A data file must hold one hashtable, as in @{ AllNodes = @(…) }.', 1);
}

/** A psd1 file by itself: its nodes become hosts. */
export function readDataFile(file: SourceFile, session: Session): Table {
  const data = evaluateDataFile(file, session);
  const at = { file: file.name, line: 1 };
  if (data.has('ModuleVersion') && !data.has('AllNodes')) {
    throw new CannotEvaluate('This is a module manifest, not configuration data.', at);
  }
  session.position = at;
  addHosts(data, mergeNodes(data, session), at, session);
  return data;
}

/** Composite resources that come with the script, each in its own `Name.schema.psm1`. */
function defineComposites(context: Context): void {
  const { session } = context;
  for (const file of session.files.all) {
    if (!/\.schema\.psm1$/i.test(file.name) || file.name === context.file) continue;
    session.files.consumed.add(file);
    session.guard({ file: file.name, line: 1 }, () => {
      const block = parseScript(session.files.text(file), session.budget);
      noteAssignedNames(block, context.run);
      untilExit(() => runAll(block.body, { ...context, file: file.name }, undefined));
    });
  }
  context.run.configurations.length = 0;
}

function namesUsedBy({ name, block }: Definition): string[] {
  const used = descendants(block).map((syntax) => {
    if (syntax.kind === 'command') return literalText(syntax.name)?.toLowerCase() ?? '';
    return syntax.kind === 'resource' ? syntax.type.toLowerCase() : '';
  });
  return used.filter((other) => other !== name.toLowerCase());
}

/** The configurations that the script declares but neither calls nor uses as a composite. */
function idleConfigurations(block: Block, context: Context): Definition[] {
  const { run, scope } = context;
  const reached = new Set(run.configurations.map((definition) => definition.block));
  const unreached = descendants(block, ['configuration']).flatMap((syntax) =>
    syntax.kind === 'configuration' && !reached.has(syntax.block) ? [syntax] : [],
  );
  for (const syntax of unreached) defineConfiguration(syntax, context);
  // The lines around those never ran, so a variable that is unset is not simply empty.
  if (unreached.length > 0 && run.used.size === 0) {
    run.assignedNames.clear();
    for (const [name, value] of scope.ownValues()) if (value instanceof Unknown) scope.forget(name);
  }
  const distinct = new Map(run.configurations.map((definition) => [definition.block, definition]));
  const idle = [...distinct.values()].filter((definition) => !run.used.has(definition.block));
  const composites = new Set([...distinct.values()].flatMap(namesUsedBy));
  const outermost = idle.filter(({ name }) => !composites.has(name.toLowerCase()));
  return outermost.length > 0 || run.used.size > 0 ? outermost : idle;
}

export function readScript(file: SourceFile, session: Session, data: Table | undefined): void {
  const block = parseScript(session.files.text(file), session.budget);
  const context = startRun(file.name, session, data);
  const { run } = context;
  const nodesBefore = session.nodes.length;
  defineComposites(context);
  noteAssignedNames(block, run);
  for (const { name } of block.parameters) run.scriptParameters.add(name.toLowerCase());
  setParameters(block.parameters, new Table(), context, () => true);
  untilExit(() =>
    runAll([...block.begin, ...(block.process ?? []), ...block.body], context, undefined),
  );

  const callsOne = session.nodes.slice(nodesBefore).some(({ instances }) => instances.length > 0);
  for (const definition of idleConfigurations(block, context)) {
    if (!callsOne) untilExit(() => compile(definition, new Table(), context, true));
    else {
      const message = `The script never calls ${definition.name}, so it is not imported.`;
      session.warn(definition, `${message} Add a line that calls it.`);
    }
  }
  if (run.configurations.length === 0) {
    throw new FileError('The script has no Configuration block, so there is nothing to import.', 1);
  }
  const [first] = run.configurations;
  if (first && session.nodes.length === nodesBefore) {
    session.warn(
      first,
      `${first.name} declares nothing for any node. Check its parameters and data.`,
    );
  }
}
