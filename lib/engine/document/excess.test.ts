import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseDocument, stringify } from 'yaml';
import { readLimits } from '@/lib/engine/protocol/limits';
import { findExcess } from './excess';

const excess = (text: string, limits = {}) =>
  findExcess(text, { ...readLimits({}), ...limits })?.limit;

const depthOf = (value: unknown): number =>
  typeof value === 'object' && value !== null
    ? 1 + Math.max(0, ...Object.values(value).map(depthOf))
    : 0;

describe('findExcess', () => {
  it('measures nesting exactly, in every style and whatever the text holds', () => {
    const pieces = [...'[]{}"\'\\#,\n a', '- ', ': ', '*a', '&a', '\n  ', 'resources:\n- '];
    const text = fc.string({ unit: fc.constantFrom(...pieces) });
    const key = fc.constantFrom('a', 'b c', 'd: e', '[f', "it's", 'g#h', '-i');
    const { map } = fc.letrec((tie) => ({
      any: fc.oneof({ maxDepth: 4 }, text, tie('map'), fc.array(tie('any'), { maxLength: 3 })),
      map: fc.dictionary(key, tie('any'), { maxKeys: 3, noNullPrototype: true }),
    }));
    const style = fc.record({
      collectionStyle: fc.constantFrom('any' as const, 'flow' as const),
      defaultStringType: fc.constantFrom('PLAIN' as const, 'QUOTE_SINGLE', 'QUOTE_DOUBLE'),
      defaultKeyType: fc.constant('PLAIN' as const),
      indentSeq: fc.boolean(),
      lineWidth: fc.constantFrom(20, 80),
      directives: fc.boolean(),
    });
    const property = fc.property(map, style, (value, options) => {
      const yaml = stringify(value, options);
      // The library sometimes folds a quoted line in the middle of an escape.
      fc.pre(parseDocument(yaml).errors.length === 0);
      const depth = depthOf(value);
      expect(excess(yaml, { nestingDepth: depth, instances: 0, yamlAliases: 0 })).toBeUndefined();
      expect(excess(yaml, { nestingDepth: depth - 1 })).toBe('nestingDepth');
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it.each([
    ['block', 'a: &a x\nb: &b\n- *a\n- *a\nc:\n  d: *b # *b\n  e: *b\n'],
    ['flow', '{a: &a x, b: &b [*a, *a], c: [*b, "*b", *b]}'],
    ['merged', 'a: &a x\nb: &b\n  c: *a\n  d: *a\ne:\n- <<: *b\n- <<: *b\n'],
  ])('counts the aliases inside what an alias names, in %s style', (_, text) => {
    expect(excess(text, { yamlAliases: 8 })).toBeUndefined();
    expect(excess(text, { yamlAliases: 7 })).toBe('yamlAliases');
  });

  it('adds up the text that aliases repeat', () => {
    const text = `a: &a |\n  ${'x'.repeat(1000)}\n# ${'y'.repeat(1000)}\nb: [*a, *a, *a]`;
    expect(excess(text, { documentBytes: 3100 })).toBeUndefined();
    expect(excess(text, { documentBytes: 2900 })).toBe('documentBytes');
  });

  it('counts instances between brackets', () => {
    const text = 'resources: [{name: a, list: [{}, {}]}, {name: b}]\nother: [{}]';
    expect(excess(text, { instances: 2 })).toBeUndefined();
    expect(excess(text, { instances: 1 })).toBe('instances');
  });

  it.each(['&a key: 1\nb: *a', '? [a]\n: b', 'a: *nowhere', '{"a"\n:"[["}'])(
    'leaves %j to the parser',
    (text) => {
      expect(excess(text, { nestingDepth: 1, yamlAliases: 0 })).toBeUndefined();
    },
  );
});
