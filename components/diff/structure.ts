import { canonicalJson, isJsonObject, sameJson, type Json } from '@/lib/engine/json/values';
import { compareSequences } from './sequence';

/** One key or item that differs. A side that lacks it is undefined. */
export interface Entry {
  path: string;
  before?: Json;
  after?: Json;
}

function keyPath(path: string, key: string): string {
  if (!/^[\w$-]+$/.test(key)) return `${path}[${JSON.stringify(key)}]`;
  return path ? `${path}.${key}` : key;
}

function diffItems(before: Json[], after: Json[], path: string): Entry[] {
  return compareSequences(before.map(canonicalJson), after.map(canonicalJson))
    .filter((stretch) => !stretch.same)
    .flatMap((stretch) => {
      const [left, right] = [before.slice(...stretch.before), after.slice(...stretch.after)];
      return Array.from({ length: Math.max(left.length, right.length) }, (_, at) => {
        const index = (at < right.length ? stretch.after[0] : stretch.before[0]) + at;
        return diffStructure(left[at], right[at], `${path}[${index}]`);
      }).flat();
    });
}

/** Objects by key, and lists by item, so that one inserted item is one entry. */
export function diffStructure(before?: Json, after?: Json, path = ''): Entry[] {
  if (before === undefined || after === undefined) {
    return before === after ? [] : [{ path, before, after }];
  }
  if (Array.isArray(before) && Array.isArray(after)) return diffItems(before, after, path);
  if (isJsonObject(before) && isJsonObject(after)) {
    const [left, right] = [new Map(Object.entries(before)), new Map(Object.entries(after))];
    return [...new Set([...left.keys(), ...right.keys()])].flatMap((key) =>
      diffStructure(left.get(key), right.get(key), keyPath(path, key)),
    );
  }
  return sameJson(before, after) ? [] : [{ path, before, after }];
}
