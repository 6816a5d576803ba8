import { isJsonObject, type Json, type JsonObject } from '@/lib/engine/json/values';

/** The hover shows alternatives as "a || b", so a rule "or an expression" becomes the rule. */
function withoutAlternatives({ anyOf, ...schema }: JsonObject): JsonObject {
  const alternatives = Array.isArray(anyOf) ? anyOf.filter(isJsonObject) : [];
  const named = alternatives.filter((alternative) => 'const' in alternative);
  if (named.length === 0) return { ...alternatives[0], ...schema };
  return {
    ...schema,
    enum: named.map((alternative) => alternative.const ?? null),
    enumDescriptions: named.map(({ description }) => description ?? ''),
  };
}

/** While completing, a `const` also matches its own start: `File` would get `FileLine`'s help. */
function exactCondition(condition: Json): Json {
  if (!isJsonObject(condition)) return condition;
  if (typeof condition.const === 'string') {
    return { pattern: `^${condition.const.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')}$` };
  }
  return mapValues(condition, exactCondition);
}

const mapValues = (object: JsonObject, change: (value: Json, key: string) => Json): JsonObject =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

/** Fits the document's schema to the YAML language server, which only completes and explains. */
export function editorSchema(schema: Json): Json {
  if (Array.isArray(schema)) return schema.map(editorSchema);
  if (!isJsonObject(schema)) return schema;
  if (Array.isArray(schema.anyOf)) return editorSchema(withoutAlternatives(schema));
  return mapValues(schema, (value, key) => (key === 'if' ? exactCondition : editorSchema)(value));
}
