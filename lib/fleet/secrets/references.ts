import type { Json, JsonObject } from '@/lib/engine/json/values';

/** The secret that a variable stands for, when its whole value is `[secret('NAME')]`. */
export function referencedSecret(value: Json | undefined): string | undefined {
  return typeof value === 'string' ? /^\[secret\('([^']+)'\)\]$/.exec(value)?.[1] : undefined;
}

/**
 * Which secrets a document may read, so that a host is sent no others. A name that is computed
 * could be any, as could one in an included file.
 */
export function secretFilter(document: string): (name: string, parameters: JsonObject) => boolean {
  // YAML doubles the quotes of an expression that is itself in single quotes.
  const calls = [...document.matchAll(/\bsecret\s*\(\s*(?:'+([^']+)'+\s*[,)])?/g)];
  const named = new Set(calls.map(([, name]) => name));
  const mayReadAny = named.has(undefined) || /Microsoft\.DSC\/Include/i.test(document);
  return (name, parameters) =>
    mayReadAny || named.has(name) || Object.values(parameters).map(referencedSecret).includes(name);
}

export function withSecrets(parameters: JsonObject, secrets: Map<string, string>): JsonObject {
  const entries = Object.entries(parameters).map(([name, value]) => [
    name,
    secrets.get(referencedSecret(value) ?? '') ?? value,
  ]);
  return Object.fromEntries(entries);
}
