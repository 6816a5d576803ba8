import type { Value } from '@/lib/engine/values/value';
import { accepting, define, int64, INTEGER, wholeNumber } from './define';

function arithmetic(description: string, operate: (left: bigint, right: bigint) => bigint) {
  return define({
    description,
    takes: [INTEGER, INTEGER],
    returns: ['number'],
    call: ([left, right]) => int64(operate(left, right)),
  });
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw new Error('it cannot divide by zero');
  return value;
}

function extreme(description: string, beats: (left: bigint, right: bigint) => boolean) {
  const numbers = accepting('number', 'array');
  return define({
    description,
    takes: [numbers],
    rest: numbers,
    returns: ['number'],
    call(args) {
      const values: Value[] = args.length === 1 && Array.isArray(args[0]) ? args[0] : args;
      if (values.length === 0) throw new Error('the array is empty');
      return int64(
        values.map(wholeNumber).reduce((best, next) => (beats(next, best) ? next : best)),
      );
    },
  });
}

function parseInteger(text: string): bigint {
  if (/^[-+]?\d{1,30}$/.test(text)) return BigInt(text);
  const isDecimal = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text);
  if (!isDecimal || !Number.isFinite(Number(text))) throw new Error('the text is not a number');
  return BigInt(Math.trunc(Number(text)));
}

export const NUMERIC_FUNCTIONS = {
  add: arithmetic('Adds two integers.', (left, right) => left + right),
  sub: arithmetic('Subtracts the second integer from the first.', (left, right) => left - right),
  mul: arithmetic('Multiplies two integers.', (left, right) => left * right),
  div: arithmetic('Divides, dropping the remainder.', (left, right) => left / divisor(right)),
  mod: arithmetic('The remainder of a division.', (left, right) => left % divisor(right)),
  min: extreme('The least of some integers, or of one array.', (left, right) => left < right),
  max: extreme('The greatest of some integers, or of one array.', (left, right) => left > right),
  int: define({
    description: 'Reads text as an integer, dropping any fraction.',
    takes: [accepting('string', 'number')],
    returns: ['number'],
    call: ([value]) => int64(typeof value === 'string' ? parseInteger(value) : wholeNumber(value)),
  }),
};
