import { FindingsError } from '@/lib/engine/document/findings';
import type { Operations } from '@/lib/engine/run/state-resource';
import { numberOf, type ValueObject } from '@/lib/engine/values/value';

export function echoOperations(properties: ValueObject): Operations {
  if (typeof numberOf(properties.output) === 'number') {
    throw FindingsError.at(['properties', 'output'], '"output" cannot be a decimal number.');
  }
  const echo = async () => ({ state: properties });
  return { get: async () => properties, set: echo, whatIf: echo };
}
