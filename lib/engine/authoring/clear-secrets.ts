import { isSecureType } from '@/lib/engine/document/data-types';
import type { Document } from '@/lib/engine/document/document-scope';
import { type Finding, pathText } from '@/lib/engine/document/findings';
import { isExpression } from '@/lib/engine/expressions/parse';
import { entriesOf, isObject, type Path, type Value } from '@/lib/engine/values/value';

const SECRET_NAME = /(password(hash)?|passwd|passphrase|secret|token|api_?key|private_?key)$/i;
const PRIVATE_KEY = /-----BEGIN [A-Z ]*PRIVATE KEY-----/;
/** Such values go with a setting about passwords, or with a locked account. */
const NOT_A_SECRET = /^(yes|no|on|off|true|false|none|[!*]*)$/i;
const ADVICE = 'Anyone who can read the document can read it. Use "[secret(\'NAME\')]".';

const isLiteral = (value: Value | undefined): value is string =>
  typeof value === 'string' && !isExpression(value) && !NOT_A_SECRET.test(value);

/** Passwords and keys typed into `value`, going by the names of properties. */
export function clearSecretsIn(value: Value | undefined, path: Path): Finding[] {
  if (Array.isArray(value)) return value.flatMap((item, at) => clearSecretsIn(item, [...path, at]));
  if (isObject(value)) {
    return entriesOf(value).flatMap(([key, member]) => clearSecretsIn(member, [...path, key]));
  }
  if (!isLiteral(value)) return [];
  const name = pathText(path.slice(-1));
  if (!SECRET_NAME.test(name) && !PRIVATE_KEY.test(value)) return [];
  return [{ path, message: `"${name}" looks like a secret typed in clear. ${ADVICE}` }];
}

export function clearDefaults({ parameters = {} }: Document): Finding[] {
  return Object.entries(parameters)
    .filter(([name, { type }]) => isSecureType(type) || SECRET_NAME.test(name))
    .filter(([, { defaultValue }]) => isLiteral(defaultValue))
    .map(([name]) => ({
      path: ['parameters', name, 'defaultValue'],
      message: `The default of "${name}" looks like a secret typed in clear. ${ADVICE}`,
    }));
}
