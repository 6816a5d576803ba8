import type { Json } from '@/lib/engine/json/values';
import { checkDepth, numberOrText } from '@/lib/importers/inventory/fields';

const STRING = /"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'/;
const TOKEN = new RegExp(String.raw`${STRING.source}|#.*|\w+|[()]|,(?=\s*[\])}])`, 'g');

const AS_JSON = new Map(
  Object.entries({ True: 'true', False: 'false', None: 'null', '(': '[', ')': ']', ',': '' }),
);
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r' };

function toJson(token: string, double?: string, single?: string): string {
  const text = double ?? single;
  if (text === undefined) return token.startsWith('#') ? '' : (AS_JSON.get(token) ?? token);
  return JSON.stringify(text.replace(/\\([ntr'"\\])/g, (_, letter) => ESCAPES[letter] ?? letter));
}

/**
 * Ansible reads an INI value as a Python literal where it is one, and otherwise as text. So `True`
 * is a boolean there and `true` is not, which nobody means; here both are.
 */
export function readLiteral(text: string): Json {
  if (/^-?[\d.]+\s*(#.*)?$/.test(text)) return numberOrText(text.replace(/\s*#.*/, ''));
  if (!/^(['"[{]|\(.*,|True|False|None|true|false)/.test(text)) return text;
  let value: Json;
  try {
    value = JSON.parse(text.replace(TOKEN, toJson));
  } catch {
    return text;
  }
  checkDepth(value);
  return value;
}
