import { isJsonObject, type Json, type JsonObject } from '@/lib/engine/json/values';
import type { EffectiveValue, ValueSource } from '@/lib/fleet/shapes/variables';

export interface Layer {
  source: ValueSource;
  values: JsonObject;
}

type Candidate = { source: ValueSource; value: Json };

/** Objects merge key by key. Anything else, a list too, replaces what came before. */
function merging(candidates: Candidate[]): Layer[] {
  const start = candidates.findLastIndex(({ value }) => !isJsonObject(value)) + 1;
  return candidates
    .slice(start)
    .map(({ source, value }) => ({ source, values: value as JsonObject }));
}

function candidatesByKey(layers: Layer[]): Map<string, Candidate[]> {
  const byKey = new Map<string, Candidate[]>();
  for (const { source, values } of layers) {
    for (const [key, value] of Object.entries(values)) {
      byKey.set(key, [...(byKey.get(key) ?? []), { source, value }]);
    }
  }
  return byKey;
}

/** Later layers win. */
export function mergeLayers(layers: Layer[]): JsonObject {
  const entries = [...candidatesByKey(layers)].map(([key, candidates]) => {
    const objects = merging(candidates);
    return [key, objects.length > 1 ? mergeLayers(objects) : (candidates.at(-1)?.value ?? null)];
  });
  return Object.fromEntries(entries);
}

/** The same merge, as a list of its leaves with where each came from. */
export function traceLayers(layers: Layer[], within: string[] = []): EffectiveValue[] {
  return [...candidatesByKey(layers)].flatMap(([key, candidates]) => {
    const path = [...within, key];
    const inner = traceLayers(merging(candidates), path);
    const winner = candidates.at(-1);
    if (inner.length > 0 || !winner) return inner;
    return [{ path, ...winner, overrides: candidates.slice(0, -1) }];
  });
}
