import { percentEncode } from '@/lib/engine/expressions/functions/string';
import type { JsonObject } from '@/lib/engine/json/values';
import { redact } from '@/lib/engine/run/redactor';
import { toJson } from '@/lib/engine/values/convert';
import {
  mapObject,
  Secure,
  type Value,
  type ValueObject,
  valueAt,
  withoutKeys,
} from '@/lib/engine/values/value';
import { isSecureType } from '@/lib/engine/document/data-types';
import { findDefinition } from '@/lib/engine/schema/catalog';
import type { AnalysedDocument, AnalysedInstance } from './analyse';
import type { Problem } from './problems';
import { analyseForFleet, type ValidationOptions } from './validate';

function hideSensitive({ planned, type, properties }: AnalysedInstance): ValueObject {
  const sensitive = valueAt(planned.definition.metadata ?? {}, ['Mooring', 'sensitive']);
  const keys = findDefinition(type)?.keys ?? [];
  return mapObject(properties, (value, key) => {
    const isHidden = Array.isArray(sensitive)
      ? sensitive.includes(key)
      : sensitive === true && !keys.includes(key);
    return isHidden ? Secure.of(value) : value;
  });
}

function resolveInstance(instance: AnalysedInstance): Value {
  const { planned, type, isIncluded, nested } = instance;
  const settled = isIncluded ? ['copy', 'condition'] : ['copy'];
  const resolved = withoutKeys(planned.definition as ValueObject, ...settled);
  const dependsOn = planned.dependencies.map((each) => `${each.type}:${percentEncode(each.name)}`);
  return {
    ...resolved,
    type,
    name: planned.name,
    ...(resolved.properties && {
      properties: nested ? resolveAnalysed(nested) : hideSensitive(instance),
    }),
    ...(dependsOn.length === planned.definition.dependsOn?.length && { dependsOn }),
  };
}

function resolveAnalysed({ document, instances }: AnalysedDocument): ValueObject {
  const parameters = Object.entries(document.parameters ?? {}).map(([name, definition]) => {
    const hidden = isSecureType(definition.type) ? ['defaultValue', 'allowedValues'] : [];
    return [name, withoutKeys(definition as ValueObject, ...hidden)];
  });
  return {
    ...(document as ValueObject),
    ...(document.parameters && { parameters: Object.fromEntries(parameters) }),
    resources: instances.filter(({ isIncluded }) => isIncluded !== false).map(resolveInstance),
  };
}

/**
 * The document as a host with these parameters would see it, for showing to people. Loops and
 * expressions are worked out where that needs no host, and secure values are redacted.
 */
export function resolveDocument(
  text: string,
  options: ValidationOptions = {},
): { document: JsonObject; problems: Problem[] } {
  const { analysed, problems } = analyseForFleet(text, options);
  const document = analysed ? redact(resolveAnalysed(analysed)) : {};
  return { document: toJson(document as ValueObject), problems };
}
