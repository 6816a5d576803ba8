import { Script } from 'node:vm';
import { codeOf, messageOf } from '@/lib/engine/text/errors';

const MATCH_TIMEOUT_MS = 5000;

const POSIX_CLASSES: Record<string, string> = {
  alnum: 'A-Za-z0-9',
  alpha: 'A-Za-z',
  blank: ' \\t',
  digit: '0-9',
  lower: 'a-z',
  punct: '!-\\/:-@\\[-`{-~',
  space: '\\s',
  upper: 'A-Z',
  xdigit: '0-9A-Fa-f',
};

const ANCHORS: Record<string, string> = { '\\A': '^', '\\Z': '$', '\\z': '$' };

/** Takes the spellings of grep, Python and Ruby that JavaScript would silently read otherwise. */
export function compilePattern(property: string, pattern: string): RegExp {
  const source = pattern
    .replace(/^\(\?i\)/, '')
    .replace(/\\./g, (escape) => ANCHORS[escape] ?? escape)
    .replace(/\[:(\w+):\]/g, (all, name: string) => POSIX_CLASSES[name] ?? all);
  try {
    return new RegExp(source, pattern.startsWith('(?i)') ? 'i' : '');
  } catch (error) {
    throw new Error(`${property}: ${messageOf(error)}.`);
  }
}

const CALL = new Script('run()');
const scope = { run: (): unknown => undefined };

/** The indexes of the matching lines. Only a script's timeout can stop a runaway expression. */
export function matchingLines(lines: readonly string[], pattern: RegExp): number[] {
  const indexes: number[] = [];
  scope.run = () => lines.forEach((line, index) => pattern.test(line) && indexes.push(index));
  try {
    CALL.runInNewContext(scope, { timeout: MATCH_TIMEOUT_MS });
  } catch (error) {
    if (codeOf(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new Error(`The regular expression ${pattern} takes too long. Avoid nested repeats.`);
  }
  return indexes;
}
