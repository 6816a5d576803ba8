import type { OutputOptions } from '@/lib/cli/commands/options';
import { renderProblem } from '@/lib/cli/render/problems';
import { count, formatInterval, someNames } from '@/lib/cli/render/words';
import { printJson, printLines, printNote } from '@/lib/cli/terminal/output';
import { safeText } from '@/lib/cli/terminal/safe-text';
import { documentText } from '@/lib/importers/classic/document-text';
import type { ClassicImport, ImportedDocument } from '@/lib/importers/classic/result';
import { importWithCompanions, readSource } from './sources';
import { writeDocuments } from './write';

interface ImportOptions extends OutputOptions {
  data?: string;
  param?: string[];
  keepTypes?: boolean;
  out?: string;
}

const EXIT_INCOMPLETE = 2;

function parseParameter(pair: string): [string, string] {
  const split = pair.indexOf('=');
  if (split < 1) throw new Error('Write each --param as NAME=VALUE.');
  return [pair.slice(0, split).trim().replace(/^[$-]/, ''), pair.slice(split + 1)];
}

function describe({ node, sources, settings }: ImportedDocument): string {
  const { mode, intervalSeconds, reboot } = settings;
  const parts = [
    count(sources.length, 'instance'),
    mode,
    intervalSeconds && `every ${formatInterval(intervalSeconds)}`,
    reboot && 'may reboot',
  ];
  return `${safeText(node)}: ${parts.filter(Boolean).join(', ')}`;
}

/** YAML leaves some characters raw that a terminal would obey. */
const printable = (yaml: string) =>
  process.stdout.isTTY
    ? yaml.split('\n').map((line) => line.split('\t').map(safeText).join('\t'))
    : [yaml];

function printText({ documents, hosts, problems, secrets }: ClassicImport, paths?: string[]): void {
  documents.forEach((document, index) => {
    if (paths) return printLines([`${safeText(paths[index] ?? '')}  (${describe(document)})`]);
    const separator = index > 0 ? ['---'] : [];
    printLines([
      ...separator,
      `# ${describe(document)}`,
      ...printable(documentText(document).slice(0, -1)),
    ]);
  });
  if (documents.length === 0) {
    printLines(
      hosts.map(({ name, tags }) => safeText([name, ...tags.map((tag) => `tag:${tag}`)].join(' '))),
    );
  }
  for (const problem of problems) printNote(renderProblem(problem.file, problem));
  if (secrets.length > 0) {
    const names = secrets.map(({ name }) => name);
    printNote(
      `Set ${count(names.length, 'secret')} with "mooring secret set NAME": ${someNames(names, names.length, 50)}.`,
    );
  }
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  const totals = [
    count(documents.length, 'document'),
    count(hosts.length, 'host'),
    count(errors, 'error'),
    count(problems.length - errors, 'warning'),
  ];
  printNote(`${totals.join(', ')}.`);
}

export async function runImport(paths: string[], options: ImportOptions): Promise<number> {
  const result = await importWithCompanions({
    parameters: Object.fromEntries((options.param ?? []).map(parseParameter)),
    files: await Promise.all(paths.map(readSource)),
    data: options.data === undefined ? undefined : await readSource(options.data),
    keepTypes: options.keepTypes,
  });
  const { documents, hosts, problems, secrets } = result;
  const written =
    options.out === undefined ? undefined : await writeDocuments(documents, options.out);
  if (options.outputFormat === 'json') {
    printJson({ documents, hosts, problems, secrets: secrets.map(({ name }) => ({ name })) });
  } else printText(result, written);
  return problems.some(({ severity }) => severity === 'error') ? EXIT_INCOMPLETE : 0;
}
