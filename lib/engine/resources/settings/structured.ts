import { isJsonObject, type Json, type JsonObject, sameJson } from '@/lib/engine/json/values';
import type { KeyPath, SettingsFile } from './format';

/** A format that holds a tree of typed values. */
export interface Syntax {
  parse(text: string): Json;
  /** `updated` is all the data as it should be afterwards. */
  edit(text: string, path: KeyPath, updated: JsonObject): string;
}

export function valueAt(data: Json | undefined, [key, ...rest]: KeyPath): Json | undefined {
  if (key === undefined) return data;
  return isJsonObject(data) && Object.hasOwn(data, key) ? valueAt(data[key], rest) : undefined;
}

function withValue(data: Json | undefined, path: KeyPath, value: Json, depth = 0): JsonObject {
  const object = data ?? {};
  if (!isJsonObject(object)) {
    const parent = path.slice(0, depth).join('.') || 'its top level';
    throw new Error(`Cannot set ${path.join('.')}, because ${parent} holds a value and not keys.`);
  }
  const key = path[depth] ?? '';
  const isLast = depth === path.length - 1;
  if (isLast && value === null) {
    return Object.fromEntries(Object.entries(object).filter(([name]) => name !== key));
  }
  const inner = isLast ? value : withValue(valueAt(object, [key]), path, value, depth + 1);
  return { ...object, [key]: inner };
}

/** Some formats cannot tell an empty section from none. */
function withoutEmpty(value: Json): Json {
  if (!isJsonObject(value)) return value;
  const entries = Object.entries(value).map(([key, it]) => [key, withoutEmpty(it)] as const);
  return Object.fromEntries(entries.filter(([, it]) => !sameJson(it, {})));
}

export function structuredFile(text: string, syntax: Syntax): SettingsFile {
  const data = syntax.parse(text);

  function readsAs(edited: string, updated: Json): boolean {
    try {
      return sameJson(withoutEmpty(syntax.parse(edited) ?? {}), withoutEmpty(updated));
    } catch {
      return false;
    }
  }

  return {
    kindAt(path) {
      const value = valueAt(data, path);
      if (value === undefined) return undefined;
      return isJsonObject(value) ? 'section' : 'value';
    },

    compare(path, expected) {
      const actual = valueAt(data, path) ?? null;
      // A declared `{}` asks for the section, whatever it holds.
      return {
        expected,
        actual: isJsonObject(expected) && isJsonObject(actual) ? expected : actual,
      };
    },

    with(path, value) {
      const updated = withValue(data, path, value);
      const edited = syntax.edit(text, path, updated);
      if (!readsAs(edited, updated)) {
        throw new Error(
          `Cannot change ${path.join('.')} without changing other keys. Is it shared through an ` +
            'anchor, or given twice?',
        );
      }
      return edited;
    },
  };
}
