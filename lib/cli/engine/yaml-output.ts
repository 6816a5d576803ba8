import { Scalar, stringify } from 'yaml';
import { entriesOf, isObject, Numeral, type Value } from '@/lib/engine/values/value';

function exact(value: Value): unknown {
  if (Array.isArray(value)) return value.map(exact);
  if (isObject(value))
    return new Map(entriesOf(value).map(([key, member]) => [key, exact(member)]));
  if (!(value instanceof Numeral)) return value;
  return Object.assign(new Scalar(value.value), { minFractionDigits: 1 });
}

export function yamlText(value: Value): string {
  return stringify(exact(value), { lineWidth: 0, indentSeq: false });
}
