import { posix } from 'node:path';
import { isExpression } from '@/lib/engine/expressions/parse';
import type { JsonObject } from '@/lib/engine/json/values';
import { findDefinition } from '@/lib/engine/schema/catalog';
import { assetPath, sourceKind } from './source-kind';

/** The files and folders that these instances need, relative to their document, without overlap. */
export function assetsNamedBy(instances: { type: string; properties?: JsonObject }[]): string[] {
  const paths = new Set<string>();
  for (const { type, properties = {} } of instances) {
    for (const property of findDefinition(type)?.assetProperties ?? []) {
      const source = properties[property];
      if (typeof source !== 'string' || isExpression(source)) continue;
      if (sourceKind(source) === 'asset') paths.add(assetPath(source));
    }
  }
  const isCovered = (path: string): boolean =>
    path !== '.' && (paths.has(posix.dirname(path)) || isCovered(posix.dirname(path)));
  return [...paths].filter((path) => !isCovered(path)).sort();
}
