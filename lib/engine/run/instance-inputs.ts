import type { PlannedInstance } from '@/lib/engine/document/plan';
import { evaluateData, isMet } from '@/lib/engine/expressions/evaluate-data';
import type { Scope } from '@/lib/engine/expressions/scope';
import { isMooringType } from '@/lib/engine/schema/catalog';
import { unwrapSecure } from '@/lib/engine/values/convert';
import { isObject, type ValueObject, withoutKeys } from '@/lib/engine/values/value';
import type { ResourceQuery } from './find-resource';

export function resourceQuery({ type, definition }: PlannedInstance): ResourceQuery {
  return {
    type,
    requireVersion: definition.requireVersion ?? definition.apiVersion,
    requireAdapter: definition.directives?.requireAdapter,
  };
}

/** Findings have paths that start at the instance. */
export function evaluateProperties(
  { type, definition: { properties } }: PlannedInstance,
  scope: Scope,
): ValueObject | undefined {
  if (!properties) return undefined;
  const flatArrays = !isMooringType(type);
  const evaluated = evaluateData(properties, scope, ['properties'], { flatArrays });
  // To Mooring's own types, `{ secureString: … }` is data like any other.
  const unwrapped = flatArrays ? unwrapSecure(evaluated) : evaluated;
  return (isObject(unwrapped) ? unwrapped : evaluated) as ValueObject;
}

/** The instance's metadata, less what is meant for an engine. */
export function metadataFor({ definition }: PlannedInstance): ValueObject | undefined {
  const metadata = withoutKeys(definition.metadata ?? {}, 'Mooring', 'Microsoft.DSC');
  return Object.keys(metadata).length > 0 ? metadata : undefined;
}

/** The properties of those instances that can be worked out before any of them has run. */
export function knownProperties(instances: PlannedInstance[]): ValueObject[] {
  return instances.flatMap((instance) => {
    try {
      if (!isMet(instance.definition.condition, instance.scope, [])) return [];
      return [evaluateProperties(instance, instance.scope) ?? {}];
    } catch {
      // The instance reports its own fault when its turn comes.
      return [];
    }
  });
}
