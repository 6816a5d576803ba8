import type { Json } from '@/lib/engine/json/values';
import { CannotEvaluate } from '@/lib/importers/classic/errors';
import type { DeferredType } from './deferred';
import { fromJson, type Value } from './value';

function parseJson(text: string): Value | undefined {
  if (!/^\s*[[{]/.test(text)) return undefined;
  try {
    return fromJson(JSON.parse(text) as Json);
  } catch {
    return undefined;
  }
}

export function parseBoolean(text: string): boolean | undefined {
  if (/^(\$?true|yes|1)$/i.test(text.trim())) return true;
  return /^(\$?false|no|0)$/i.test(text.trim()) ? false : undefined;
}

/** Reads `--param NAME=TEXT` as the type that the source declares for it. */
export function givenValue(name: string, json: Json, type: DeferredType | undefined): Value {
  if (typeof json !== 'string' || type === 'string') return fromJson(json);
  const refuse = (expected: string): never => {
    throw new CannotEvaluate(`The parameter ${name} must be ${expected}.`);
  };
  switch (type) {
    case 'bool':
      return parseBoolean(json) ?? refuse('true or false');
    case 'int':
      return /^\s*[-+]?\d+\s*$/.test(json) ? Number(json) : refuse('a whole number');
    case 'array':
      return parseJson(json) ?? (json === '' ? [] : json.split(',').map((item) => item.trim()));
    case 'object':
      return parseJson(json) ?? refuse('a JSON object');
    default:
      return /^\$?(true|false)$/i.test(json) ? /true/i.test(json) : (parseJson(json) ?? json);
  }
}
