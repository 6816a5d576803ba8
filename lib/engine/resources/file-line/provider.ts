import type { Observation, Provider } from '@/lib/engine/resources/builtin';
import { Lines } from '@/lib/engine/system/files/lines';
import { editTextFile, readTextFile } from '@/lib/engine/system/files/text-file';
import { parseValidator, type Validator } from '@/lib/engine/system/files/validate';
import { compilePattern, matchingLines } from './pattern';

export interface FileLineProperties {
  path: string;
  line?: string;
  match?: string;
  multiple?: 'all' | 'first' | 'last';
  after?: string;
  before?: string;
  validate?: Validator;
  _exist?: boolean;
}

/** A YAML block scalar ends in a line break, which is not part of the line. */
function declaredLine({ line, match, _exist = true }: FileLineProperties): string | undefined {
  if (line === undefined && _exist) throw new Error('line is required.');
  if ((line ?? match) === undefined) throw new Error('Give the line to remove, or a match.');
  const text = line?.replace(/\r?\n$/, '');
  if (text !== undefined && /[\r\n\0]/.test(text)) {
    throw new Error('line must be a single line. Declare one instance for each.');
  }
  return text;
}

/** The lines that this instance answers for. */
function managedLines(lines: Lines, properties: FileLineProperties): number[] {
  const { match, multiple = 'all', _exist = true } = properties;
  const line = declaredLine(properties);
  // With stray spaces at its end it is still the same line, to mend or to remove.
  const same = lines.indexesWhere(
    (candidate) => candidate === line || candidate.trimEnd() === line,
  );
  if (match === undefined) {
    const exact = same.filter((index) => lines.all[index] === line);
    return _exist ? [...exact, ...same].slice(0, 1) : same;
  }
  const matching = matchingLines(lines.all, compilePattern('match', match));
  const found = [...new Set([...same, ...matching])].sort((left, right) => left - right);
  if (!_exist || multiple === 'all') return found;
  return multiple === 'first' ? found.slice(0, 1) : found.slice(-1);
}

function insertionPoint(lines: Lines, { after, before }: FileLineProperties): number {
  if (after !== undefined && before !== undefined) {
    throw new Error('Give after or before, not both.');
  }
  const end = lines.all.length;
  if (before !== undefined) {
    return matchingLines(lines.all, compilePattern('before', before))[0] ?? end;
  }
  if (after === undefined) return end;
  return (matchingLines(lines.all, compilePattern('after', after)).at(-1) ?? end - 1) + 1;
}

function edit(text: string, properties: FileLineProperties): string {
  const lines = new Lines(text);
  const line = declaredLine(properties);
  const managed = managedLines(lines, properties);
  if (properties._exist === false || line === undefined) {
    lines.remove(managed);
    return lines.toString();
  }
  const kept = managed.find((index) => lines.all[index] === line) ?? managed[0];
  if (kept === undefined) lines.insert(insertionPoint(lines, properties), line);
  else lines.replace(kept, line);
  lines.remove(managed.filter((index) => index !== kept));
  return lines.toString();
}

export const provider: Provider<FileLineProperties> = {
  async read(properties, context): Promise<Observation> {
    const { path, validate, _exist = true } = properties;
    parseValidator(validate, context);
    // With no lines to search, this only reports a faulty `after` or `before`.
    insertionPoint(new Lines(''), properties);
    const line = declaredLine(properties);
    const lines = new Lines((await readTextFile(path, context)) ?? '');
    const found = managedLines(lines, properties).map((index) => lines.all[index]);
    return {
      desired: _exist && line !== undefined ? { line, _exist } : { _exist },
      actual: found.length > 0 ? { line: found.join('\n'), _exist: true } : { _exist: false },
    };
  },

  change({ properties }, context) {
    const { path, validate } = properties;
    return editTextFile(path, context, (text) => edit(text, properties), { validate });
  },

  undo: 'files',
};
