import { reveal, stringify } from '@/lib/engine/values/convert';
import {
  entriesOf,
  isObject,
  kindOf,
  memberOf,
  objectFrom,
  sameValue,
  type Value,
  type ValueObject,
} from '@/lib/engine/values/value';
import {
  accepting,
  ANY,
  ARRAY,
  COLLECTION,
  define,
  INTEGER,
  ITEM,
  LAMBDA,
  placed,
  SEQUENCE,
} from './define';

const LONGEST_RANGE = 10_000n;
const INT32_MAX = 2n ** 31n - 1n;
const SIZED = accepting<Value[] | ValueObject | string>('array', 'object', 'string');

function slicer(description: string, bounds: (count: number) => [number, number?]) {
  return define({
    description,
    takes: [SEQUENCE, INTEGER],
    returns: ['array', 'string'],
    shallow: true,
    call([sequence, count]) {
      const range = bounds(Math.max(0, Number(count)));
      if (typeof sequence !== 'string') return sequence.slice(...range);
      return [...sequence].slice(...range).join('');
    },
  });
}

/** Text that two values share exactly when they are the same, so that sets of them are quick. */
function identity(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(identity).join()}]`;
  if (!isObject(value)) return stringify(value);
  const members = entriesOf(value).map(([key, member]) => stringify(key) + identity(member));
  return `{${members.sort().join()}}`;
}

function distinct(items: Value[]): Value[] {
  return [...new Map(items.map((item) => [identity(item), item])).values()];
}

function combiner(
  description: string,
  ofArrays: (arrays: Value[][]) => Value[],
  ofObjects: (objects: ValueObject[]) => [string, Value][],
) {
  return define({
    description,
    takes: [COLLECTION, COLLECTION],
    rest: COLLECTION,
    returns: ['array', 'object'],
    call(args) {
      const values: Value[] = args;
      if (values.every((each) => Array.isArray(each))) return distinct(ofArrays(values));
      if (values.every(isObject)) return objectFrom(ofObjects(values));
      throw new Error('the arguments must be all arrays, or all objects');
    },
  });
}

function lengthOf(value: Value[] | ValueObject | string): number {
  return typeof value === 'string' ? Buffer.byteLength(value) : Object.keys(value).length;
}

export const ARRAY_FUNCTIONS = {
  array: define({
    description: 'An array with one item.',
    takes: [placed(ITEM)],
    returns: ['array'],
    shallow: true,
    call: ([item]) => [item],
  }),
  createArray: define({
    description: 'An array of the arguments, which must be of one type.',
    takes: [],
    rest: placed(ITEM),
    returns: ['array'],
    shallow: true,
    call(items) {
      if (new Set(items.map(kindOf)).size > 1) throw new Error('the items must be of one type');
      return items;
    },
  }),
  range: define({
    description: 'Consecutive integers, given the first and how many.',
    takes: [INTEGER, INTEGER],
    returns: ['array'],
    call([start, count]) {
      if (count < 0n || count > LONGEST_RANGE) {
        throw new Error(`the count must be from 0 to ${LONGEST_RANGE}`);
      }
      if (start + count > INT32_MAX || start < -INT32_MAX - 1n) {
        throw new Error('the numbers must fit in 32 bits');
      }
      return Array.from({ length: Number(count) }, (_, index) => Number(start) + index);
    },
  }),
  length: define({
    description: 'The number of items, properties or UTF-8 bytes.',
    takes: [SIZED],
    returns: ['number'],
    shallow: true,
    call: ([value]) => (Array.isArray(value) ? value.length : lengthOf(value)),
  }),
  empty: define({
    description: 'Whether an array, object or string is empty.',
    takes: [SIZED],
    returns: ['boolean'],
    shallow: true,
    call: ([value]) => lengthOf(value) === 0,
  }),
  first: define({
    description: 'The first item or character.',
    takes: [SEQUENCE],
    returns: ANY.kinds,
    shallow: true,
    call([[first]]) {
      if (first === undefined) throw new Error('the array or string is empty');
      return first;
    },
  }),
  last: define({
    description: 'The last item or character.',
    takes: [SEQUENCE],
    returns: ANY.kinds,
    shallow: true,
    call: ([sequence]) =>
      typeof sequence === 'string' ? ([...sequence].at(-1) ?? '') : (sequence.at(-1) ?? null),
  }),
  take: slicer('The first so many items or characters.', (count) => [0, count]),
  skip: slicer('All but the first so many items or characters.', (count) => [count]),
  tryIndexFromEnd: define({
    description: 'An item counted from the end, where 1 is the last, or null.',
    takes: [ARRAY, INTEGER],
    returns: ANY.kinds,
    shallow: true,
    call: ([items, position]) => items[items.length - Number(position)] ?? null,
  }),
  contains: define({
    description: 'Whether an array has an item, an object a key, or a string some text.',
    takes: [SIZED, accepting('string', 'number')],
    returns: ['boolean'],
    call([container, sought]) {
      if (Array.isArray(container)) return container.some((item) => sameValue(item, sought));
      const text = typeof sought === 'string' ? sought : stringify(sought);
      return isObject(container) ? Object.hasOwn(container, text) : container.includes(text);
    },
  }),
  indexOf: define({
    description: 'Where an item first occurs in an array, or -1.',
    takes: [ARRAY, ITEM],
    returns: ['number'],
    call: ([items, sought]) => items.findIndex((item) => sameValue(item, sought)),
  }),
  lastIndexOf: define({
    description: 'Where an item last occurs in an array, or -1.',
    takes: [ARRAY, ITEM],
    returns: ['number'],
    call: ([items, sought]) => items.findLastIndex((item) => sameValue(item, sought)),
  }),
  union: combiner(
    'Every item of some arrays once, or every property of some objects, the last winning.',
    (arrays) => arrays.flat(),
    (objects) => objects.flatMap(entriesOf),
  ),
  intersection: combiner(
    'The items or properties that all the arguments share.',
    ([first = [], ...others]) => {
      const sets = others.map((items) => new Set(items.map(identity)));
      return first.filter((item) => sets.every((set) => set.has(identity(item))));
    },
    ([first = {}, ...others]) =>
      entriesOf(first).filter(([key, value]) =>
        others.every((other) => sameValue(value, memberOf(other, key))),
      ),
  ),
};

export const LAMBDA_FUNCTIONS = {
  map: define({
    description: 'What a lambda gives for each item.',
    takes: [ARRAY, LAMBDA],
    returns: ['array'],
    shallow: true,
    call: ([items, lambda]) => items.map(lambda),
  }),
  filter: define({
    description: 'The items for which a lambda gives true.',
    takes: [ARRAY, LAMBDA],
    returns: ['array'],
    shallow: true,
    call: ([items, lambda]) =>
      items.filter((item, index) => {
        const verdict = reveal(lambda(item, index));
        if (typeof verdict !== 'boolean') throw new Error('the lambda must give true or false');
        return verdict;
      }),
  }),
  lambda: define({
    description: 'A function for map() or filter(): names for the item and its index, then a body.',
    takes: [],
    rest: ANY,
    returns: ['lambda'],
    call() {
      throw new Error('it can only be an argument of map() or filter()');
    },
  }),
  lambdaVariables: define({
    description: 'The value of a variable of the lambda around it.',
    takes: [accepting<string>('string')],
    returns: ANY.kinds,
    shallow: true,
    call([name], { lambdaVariables }) {
      const value = lambdaVariables?.get(name);
      if (value === undefined) throw new Error(`no lambda around it has a variable "${name}"`);
      return value;
    },
  }),
};
