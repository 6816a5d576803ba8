import { CannotEvaluate, FileError } from '@/lib/importers/classic/errors';
import { learnSecrets } from '@/lib/importers/classic/output/render';
import { Scanner } from '@/lib/importers/classic/scanner';
import type { Session } from '@/lib/importers/classic/session';
import { withUsingValues } from '@/lib/importers/classic/using';
import type { Text } from '@/lib/importers/classic/values/deferred';
import type { Value } from '@/lib/importers/classic/values/value';
import { parseClixml } from './clixml';

const ASSIGNMENT =
  /\$(\w+) =(?:'([^']*(?:''[^']*)*)'| \[System\.Management\.Automation\.PSSerializer\]::Deserialize\('([^']*(?:''[^']*)*)'\))\r?\n/y;

function deserialise(name: string, xml: string, session: Session): Value {
  try {
    return parseClixml(xml, session.budget);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    throw new CannotEvaluate(`The value of $${name} in this script is damaged. Compile it again.`);
  }
}

/**
 * The compiler puts whole `$using:` variables before a script, such as all of `$Node` with its
 * passwords. This writes them anew, as the import of the script's source would.
 */
export function rewriteCompiledScript(text: string, session: Session): Text {
  const scanner = new Scanner(text, session.budget);
  const values: [string, Value][] = [];
  for (let match; (match = scanner.match(ASSIGNMENT));) {
    const [, name = '', plain, xml] = match.map((part) => part?.replaceAll("''", "'"));
    const value = xml === undefined ? (plain ?? '') : deserialise(name, xml, session);
    session.secrets.consider(name, value);
    learnSecrets(value, name, session);
    values.push([name, value]);
  }
  const body = text.slice(scanner.position);
  return session.concat([withUsingValues(values, body, session), body]);
}
