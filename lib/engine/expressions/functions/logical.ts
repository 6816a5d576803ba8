import { reveal } from '@/lib/engine/values/convert';
import { numberOf, sameValue, type Value } from '@/lib/engine/values/value';
import { accepting, ANY, BOOLEAN, define, ITEM, placed, wholeNumber } from './define';

function constant(value: boolean | null) {
  return define({
    description: `The value ${value}.`,
    takes: [],
    returns: [value === null ? 'null' : 'boolean'],
    call: () => value,
  });
}

export const LOGICAL_FUNCTIONS = {
  true: constant(true),
  false: constant(false),
  null: constant(null),
  and: define({
    description: 'Whether every argument is true.',
    takes: [BOOLEAN, BOOLEAN],
    rest: BOOLEAN,
    returns: ['boolean'],
    call: (args) => args.every(Boolean),
  }),
  or: define({
    description: 'Whether any argument is true.',
    takes: [BOOLEAN, BOOLEAN],
    rest: BOOLEAN,
    returns: ['boolean'],
    call: (args) => args.some(Boolean),
  }),
  not: define({
    description: 'The opposite of a boolean.',
    takes: [BOOLEAN],
    returns: ['boolean'],
    call: ([value]) => !value,
  }),
  if: define({
    description: 'The second argument when the first is true, otherwise the third.',
    takes: [BOOLEAN, placed(ITEM), placed(ITEM)],
    returns: ITEM.kinds,
    shallow: true,
    call: ([condition, whenTrue, whenFalse]) => (condition ? whenTrue : whenFalse),
  }),
  bool: define({
    description: "Reads 'true', 'false' or an integer as a boolean.",
    takes: [accepting('string', 'number')],
    returns: ['boolean'],
    call([value]) {
      if (typeof value !== 'string') return wholeNumber(value) !== 0n;
      if (!/^(true|false)$/i.test(value)) throw new Error("the text is not 'true' or 'false'");
      return value.toLowerCase() === 'true';
    },
  }),
};

/** Below zero when `left` comes first. Text is ordered by code point. */
function order(left: Value, right: Value): number {
  if (typeof left === 'string' && typeof right === 'string') {
    return Buffer.compare(Buffer.from(left), Buffer.from(right));
  }
  const [first, second] = [numberOf(left), numberOf(right)];
  if (first === undefined || second === undefined) {
    throw new Error('it compares two numbers or two strings, not one of each');
  }
  return Number(first > second) - Number(first < second);
}

function comparison(relation: string, holds: (order: number) => boolean) {
  const comparable = accepting('number', 'string');
  return define({
    description: `Whether the first number or string is ${relation} the second.`,
    takes: [comparable, comparable],
    returns: ['boolean'],
    call: ([left, right]) => holds(order(left, right)),
  });
}

const EQUATABLE = accepting('null', ...ITEM.kinds);

export const COMPARISON_FUNCTIONS = {
  equals: define({
    description: 'Whether two values are the same. Letter case counts.',
    takes: [EQUATABLE, EQUATABLE],
    returns: ['boolean'],
    call: ([left, right]) => sameValue(left, right),
  }),
  less: comparison('less than', (order) => order < 0),
  lessOrEquals: comparison('at most', (order) => order <= 0),
  greater: comparison('greater than', (order) => order > 0),
  greaterOrEquals: comparison('at least', (order) => order >= 0),
  coalesce: define({
    description: 'The first argument that is not null.',
    takes: [placed(ANY)],
    rest: placed(ANY),
    returns: ANY.kinds,
    shallow: true,
    call: (args) => args.find((value) => reveal(value) !== null) ?? null,
  }),
};
