import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Numeral, Secure, type Value, type ValueObject } from '@/lib/engine/values/value';
import { differingProperties } from './synthetic-test';

const key = fc.constantFrom('a', 'b', 'c', 'd');
const state = fc.dictionary(key, fc.jsonValue({ maxDepth: 2 })) as fc.Arbitrary<ValueObject>;

describe('the synthetic test', () => {
  it('accepts a state that has all that is desired, whatever else it has', () => {
    const property = fc.property(state, state, (desired, others) => {
      expect(differingProperties(desired, { ...others, ...desired })).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('names exactly the properties that were spoilt, in the desired order', () => {
    const property = fc.property(
      state,
      fc.uniqueArray(key),
      fc.boolean(),
      (desired, spoilt, removes) => {
        const actual = { ...desired };
        for (const name of spoilt) {
          if (removes) Reflect.deleteProperty(actual, name);
          else actual[name] = 'a text too long for the generator to make';
        }
        const expected = Object.keys(desired).filter((name) =>
          spoilt.some((each) => each === name),
        );
        expect(differingProperties(desired, actual)).toEqual(expected);
      },
    );
    fc.assert(property, { seed: 2, numRuns: 300 });
  });

  it('ignores the order of an array, but not its length', () => {
    const property = fc.property(
      fc.array(fc.jsonValue({ maxDepth: 2 }), { maxLength: 5 }),
      (generated) => {
        const list = generated as Value[];
        expect(differingProperties({ list }, { list: list.toReversed() })).toEqual([]);
        expect(differingProperties({ list }, { list: [...list, null] })).toEqual(['list']);
      },
    );
    fc.assert(property, { seed: 3 });
  });

  const schema = {
    properties: {
      token: { $ref: '#/$defs/hidden' },
      level: { default: 3 },
      inner: { properties: { key: { writeOnly: true } } },
    },
    $defs: { hidden: { writeOnly: true } },
  };

  it.each<[ValueObject, ValueObject, string[]]>([
    [{ a: 'x' }, { a: 'X' }, ['a']],
    [{ a: 1, b: 1 }, { a: '1', b: new Numeral(1, '1.0') }, ['a', 'b']],
    [{ a: null }, {}, ['a']],
    [{ a: 1 }, { a: 1, _exist: false }, ['_exist']],
    [{ _exist: true }, { _exist: null }, []],
    [{ _exist: false }, {}, ['_exist']],
    [{ a: { b: 1 } }, { a: { b: 1, _exist: false } }, ['a']],
    [{ a: {} }, { a: 1 }, ['a']],
    [{ $schema: 'x', a: Secure.of('x') }, {}, []],
    [{ token: 'x', inner: { key: 'x' } }, { inner: {} }, []],
    [{ level: 3 }, {}, []],
    [{ level: 3 }, { level: null }, ['level']],
    [{ a: [1, 1] }, { a: [1, 2] }, []],
    [{ a: [{ b: 1 }] }, { a: [{ b: 1, c: 2 }] }, []],
    [{ a: [1.5], b: 1.5 }, { a: [1.55], b: 1.55 }, ['b']],
    [{ a: [[1, 1]] }, { a: [[1, 2]] }, ['a']],
  ])('%j against %j differs in %j', (desired, actual, names) => {
    expect(differingProperties(desired, actual, schema)).toEqual(names);
  });
});
