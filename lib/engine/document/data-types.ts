import {
  describeKind,
  integerOf,
  type Kind,
  kindOf,
  Secure,
  type Value,
} from '@/lib/engine/values/value';
import type { DataType } from './types';

const KINDS: Record<DataType, Kind> = {
  string: 'string',
  secureString: 'string',
  securestring: 'string',
  int: 'number',
  bool: 'boolean',
  object: 'object',
  secureObject: 'object',
  secureobject: 'object',
  array: 'array',
};

export const kindFor = (type: DataType): Kind => KINDS[type];

export const isSecureType = (type: DataType): boolean => type.startsWith('secure');

/** The value, made secure if its type says so. `subject` leads the error for a wrong type. */
export function asDataType(value: Value, type: DataType, subject: string): Value {
  const open = value instanceof Secure ? value.value : value;
  const fits = type === 'int' ? integerOf(open) !== undefined : kindOf(open) === KINDS[type];
  if (fits) return isSecureType(type) ? Secure.of(value) : value;
  const wanted = describeKind(type === 'int' ? 'integer' : KINDS[type]);
  const found = kindOf(open) === KINDS[type] ? 'a decimal number' : describeKind(kindOf(open));
  throw new Error(`${subject} must be ${wanted}, not ${found}.`);
}
