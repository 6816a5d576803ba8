import { dirname } from 'node:path';
import { arityOf, FUNCTIONS_BY_CATEGORY } from '@/lib/engine/expressions/functions';
import { scanFolders } from '@/lib/engine/external/discover';
import { adaptedResources, declaredResources, listEntry } from '@/lib/engine/external/listing';
import { identityOf } from '@/lib/engine/external/manifest';
import { writeAll } from '@/lib/engine/host/stdio';
import type { BuiltinDefinition } from '@/lib/engine/resources/builtin';
import { ASSERTION, GROUP, INCLUDE, OS_INFO } from '@/lib/engine/resources/dsc/definitions';
import { ALL_DEFINITIONS, findDefinition } from '@/lib/engine/schema/catalog';
import { matchesWildcard } from '@/lib/engine/text/wildcard';
import { isObject, memberOf, Numeral, type ValueObject } from '@/lib/engine/values/value';
import type { Invocation } from './arguments';
import { EXIT } from './exit';
import { localRun, supervise } from './local-run';
import { printable } from './log';
import { isTerminal, printValues } from './output';

/** What dsc prints as `maxArgs` for a function that takes any number. */
const UNLIMITED = new Numeral(2n ** 64n - 1n, 'unlimited');

const KINDS: Partial<Record<string, string>> = {
  [GROUP]: 'group',
  [ASSERTION]: 'group',
  [INCLUDE]: 'importer',
};

function tableLines(entries: ValueObject[], columns: string[]): string[] {
  const cell = (entry: ValueObject, column: string) =>
    printable([entry[column] ?? ''].flat().join(' ')).replace(/\s+/g, ' ');
  const rows = [
    columns.map((name) => name.toUpperCase()),
    ...entries.map((entry) => columns.map((name) => cell(entry, name))),
  ];
  const widths = columns.map((_, at) =>
    rows.reduce((widest, row) => Math.max(widest, row[at]?.length ?? 0), 0),
  );
  return rows.map((row) =>
    row
      .map((text, at) => text.padEnd(widths[at] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

/** Prints the entries whose first column matches the operand: a table for people, or else a line each. */
async function printList(
  entries: ValueObject[],
  columns: [string, ...string[]],
  invocation: Invocation,
): Promise<number> {
  const nameOf = (entry: ValueObject) => String(entry[columns[0]]);
  const shown = entries
    .filter((entry) => matchesWildcard(nameOf(entry), invocation.operand ?? '*'))
    .sort((left, right) => nameOf(left).localeCompare(nameOf(right), 'en'));
  const format = invocation.options['output-format'];
  if (format === 'table-no-truncate' || (format === undefined && isTerminal())) {
    const width = (format === undefined && process.stdout.columns) || Infinity;
    const fit = (line: string) => (line.length > width ? `${line.slice(0, width - 1)}…` : line);
    writeAll(
      1,
      tableLines(shown, columns)
        .map((line) => `${fit(line)}\n`)
        .join(''),
    );
  } else {
    await printValues(shown, invocation);
  }
  return EXIT.success;
}

function builtinEntry({ type, version, description, schema }: BuiltinDefinition): ValueObject {
  const properties = isObject(schema.properties) ? Object.keys(schema.properties) : [];
  const removes = properties.includes('_exist');
  const has = {
    get: true,
    set: type !== OS_INFO,
    setHandlesExist: removes,
    setWhatIf: type !== OS_INFO,
    test: true,
    delete: removes,
    deleteWhatIf: removes,
    export: KINDS[type] === undefined,
  };
  const path = process.argv[1] ?? process.execPath;
  return {
    type,
    kind: KINDS[type] ?? 'resource',
    version,
    capabilities: Object.entries(has).flatMap(([capability, isPresent]) =>
      isPresent ? [capability] : [],
    ),
    deprecationMessage: null,
    path,
    description,
    directory: dirname(path),
    implementedAs: 'builtin',
    author: null,
    properties,
    requireAdapter: null,
    schema,
    targetResource: null,
    manifest: null,
    adaptedContent: null,
  };
}

const includes = (text: unknown, part = '') =>
  String(text ?? '')
    .toLowerCase()
    .includes(part.toLowerCase());

export async function listResources(invocation: Invocation): Promise<number> {
  const { adapter, description, tags } = invocation.options;
  const run = localRun(invocation);
  const found = await supervise(run, false, () =>
    adapter === undefined ? declaredResources(run) : adaptedResources(adapter, run),
  );
  const wantedTags = tags?.toLowerCase().split(',');
  const tagged = found.filter((resource) => {
    const { type, tags: own = [] } = identityOf(resource);
    return (
      !findDefinition(type) &&
      (!wantedTags || own.some((tag) => wantedTags.includes(tag.toLowerCase())))
    );
  });
  const builtins = ALL_DEFINITIONS.filter(({ platforms }) =>
    platforms.some((each) => each === process.platform),
  );
  const entries = [
    ...(adapter === undefined && !wantedTags ? builtins.map(builtinEntry) : []),
    ...tagged.map(listEntry),
  ];
  const described = entries.filter((entry) => includes(entry.description, description));
  const adapterColumn = described.some((entry) => entry.requireAdapter) ? ['requireAdapter'] : [];
  return printList(
    described,
    ['type', 'kind', 'version', ...adapterColumn, 'description'],
    invocation,
  );
}

export function listFunctions(invocation: Invocation): Promise<number> {
  const { category: wanted, description } = invocation.options;
  const entries = Object.entries(FUNCTIONS_BY_CATEGORY)
    .filter(
      ([category]) => wanted === undefined || wanted.toLowerCase().split(',').includes(category),
    )
    .flatMap(([category, functions]) =>
      Object.entries(functions).map(([name, definition]) => {
        const { takes, rest, returns } = definition;
        const [minArgs, maxArgs] = arityOf(definition);
        const listed = takes.map(
          ({ kinds, optional }) =>
            `${kinds.length > 3 ? 'value' : kinds.join('|')}${optional ? '?' : ''}`,
        );
        return {
          category: [category],
          name,
          description: definition.description,
          syntax: `${name}(${[...listed, ...(rest ? ['…'] : [])].join(', ')})`,
          constraints: null,
          minArgs,
          maxArgs: maxArgs === Infinity ? UNLIMITED : maxArgs,
          acceptedArgOrderedTypes: takes.map(({ kinds }) => kinds),
          remainingArgAcceptedTypes: rest?.kinds ?? null,
          returnTypes: returns,
        };
      }),
    );
  const described = entries.filter((entry) => includes(entry.description, description));
  return printList(described, ['name', 'syntax', 'description'], invocation);
}

export async function listExtensions(invocation: Invocation): Promise<number> {
  const { extensions } = await scanFolders(localRun(invocation));
  const entries = extensions.map(({ manifest, path }) => {
    const written = manifest as ValueObject;
    return {
      type: manifest.type,
      version: manifest.version,
      capabilities: ['discover', 'secret', 'import'].filter((name) => memberOf(written, name)),
      import: written.import ?? null,
      path,
      deprecationMessage: manifest.deprecationMessage ?? null,
      description: manifest.description ?? null,
      directory: dirname(path),
      author: null,
      manifest: written,
    };
  });
  return printList(entries, ['type', 'version', 'capabilities', 'description'], invocation);
}
