import { CsvError, parse } from 'csv-parse/sync';
import { CannotEvaluate, FileError } from '@/lib/importers/classic/errors';
import {
  evaluateDataFile,
  noteAssignedNames,
} from '@/lib/importers/classic/powershell/read-script';
import type { Context } from '@/lib/importers/classic/powershell/runtime/context';
import {
  itemsOf,
  toPlainText,
  toText,
  unsupported,
} from '@/lib/importers/classic/powershell/runtime/convert';
import { parseScript } from '@/lib/importers/classic/powershell/syntax/statements';
import type { Block } from '@/lib/importers/classic/powershell/syntax/tree';
import type { SourceFile } from '@/lib/importers/classic/source-files';
import { concat, Deferred, partsOf } from '@/lib/importers/classic/values/deferred';
import { Table } from '@/lib/importers/classic/values/table';
import type { Value } from '@/lib/importers/classic/values/value';
import { type Cmdlet, type Invocation, wholeText } from './cmdlet';

/** Only the files given to the import can be read. The script's own folder is where it is now. */
function findFiles(
  path: Value,
  { session, file }: Context,
): { written: string; found: SourceFile[] } {
  const parts = partsOf(toText(path, session)).map((part) =>
    part instanceof Deferred && /^(PSScriptRoot|PWD)$/.test(part.parameterName ?? '') ? '.' : part,
  );
  const written = toPlainText(concat(parts), session);
  return { written, found: session.files.find(written, file) };
}

/** Reads one given file. A fault in it is blamed on that file, and spoils only this value. */
function readFile<Result>(
  path: Value,
  context: Context,
  read: (file: SourceFile) => Result,
): Result {
  const { written, found } = findFiles(path, context);
  const [file] = found;
  if (!file) {
    throw new CannotEvaluate(`The script reads ${written}. Import that file together with it.`);
  }
  if (found.length > 1) throw new CannotEvaluate(`${written} fits several files. Name one.`);
  context.session.files.consumed.add(file);
  context.session.budget.spendText(Math.min(file.bytes.length, 2 ** 20));
  try {
    return read(file);
  } catch (error) {
    if (!(error instanceof FileError) || error.line === undefined) throw error;
    throw new CannotEvaluate(error.message, { file: file.name, line: error.line });
  }
}

export function loadScript(path: Value, context: Context): { block: Block; file: string } {
  const { files, budget } = context.session;
  return readFile(path, context, (file) => {
    const block = parseScript(files.text(file), budget);
    noteAssignedNames(block, context.run);
    return { block, file: file.name };
  });
}

export function loadData(path: Value, context: Context): Table {
  return readFile(path, context, (file) => evaluateDataFile(file, context.session, context.depth));
}

function parseCsv(text: string, { get, context: { session } }: Invocation): Table[] {
  const header = itemsOf(get('Header')).map((name) => toPlainText(name, session));
  const delimiter = toPlainText(get('Delimiter') ?? ',', session);
  try {
    const options = {
      delimiter,
      ltrim: true,
      skip_empty_lines: true,
      relax_column_count: true,
      relax_quotes: true,
    };
    const rows: string[][] = parse(text.replace(/^#TYPE .*\n/, ''), options);
    const names = header.length > 0 ? header : (rows.shift() ?? []);
    session.budget.spend(rows.length * names.length);
    return rows.map((row) => {
      names.forEach((name, index) => session.secrets.consider(name, row[index]));
      return new Table(
        names.map((name, index) => [name, row[index] ?? null]),
        'object',
      );
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new CannotEvaluate(
      `The CSV cannot be read at its line ${error.lines}. Check its quotes.`,
    );
  }
}

export const FILE_CMDLETS: Cmdlet[] = [
  {
    names: ['Import-Csv', 'ipcsv'],
    signature: 'Path|LiteralPath Delimiter Header Encoding',
    run(invocation) {
      const { get, context } = invocation;
      return parseCsv(
        readFile(get('Path'), context, (file) => context.session.files.text(file)),
        invocation,
      );
    },
  },
  {
    names: ['ConvertFrom-Csv'],
    signature: 'InputObject Delimiter Header',
    run: (invocation) => parseCsv(wholeText(invocation, 'InputObject'), invocation),
  },
  {
    names: ['Import-PowerShellDataFile'],
    signature: 'Path|LiteralPath',
    run: ({ get, input, context }) => [loadData(input ?? get('Path'), context)],
  },
  {
    names: ['Get-Content', 'gc', 'cat', 'type'],
    signature: 'Path|LiteralPath Encoding Raw?',
    run({ get, context }) {
      const [, variable] = /^env:\\?(\w+)$/i.exec(String(get('Path'))) ?? [];
      if (variable) return [context.session.environment(variable)];
      const text = readFile(get('Path'), context, (file) => context.session.files.text(file));
      return get('Raw') ? [text] : text.replace(/\n$/, '').split('\n');
    },
  },
  {
    // An old way to load a data file. It is honoured for a hashtable, and for nothing else.
    names: ['Invoke-Expression', 'iex'],
    signature: 'Command',
    run(invocation) {
      const { session, file, depth } = invocation.context;
      const text = wholeText(invocation, 'Command');
      if (!/^[ \t]*@\{/m.test(text)) unsupported('Invoke-Expression');
      return [
        evaluateDataFile({ name: file, bytes: new TextEncoder().encode(text) }, session, depth),
      ];
    },
  },
  {
    names: ['Test-Path'],
    signature: 'Path|LiteralPath PathType',
    run({ get, context }) {
      const { written, found } = findFiles(get('Path'), context);
      if (found.length > 0) return [true];
      throw new CannotEvaluate(
        `The import cannot tell whether ${written} exists. Write $true or $false in its place.`,
      );
    },
  },
];
