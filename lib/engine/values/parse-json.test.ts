import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { stringify, toJson } from './convert';
import { JsonError, parseJson } from './parse-json';
import { sameValue } from './value';

const parse = (text: string) => parseJson(text, { maxDepth: 100 });

describe('parseJson', () => {
  it('agrees with JSON.parse on any JSON', () => {
    const property = fc.property(fc.json({ maxDepth: 4, stringUnit: 'binary' }), (text) => {
      expect(JSON.stringify(toJson(parse(text)))).toBe(JSON.stringify(JSON.parse(text)));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('refuses exactly what JSON.parse refuses', () => {
    const pieces = fc.constantFrom(...'{}[]",:\\-.0 1e\n'.split(''), 'true', 'nul', '"a"');
    const property = fc.property(fc.array(pieces, { maxLength: 7 }), (parts) => {
      const text = parts.join('');
      try {
        JSON.parse(text);
      } catch {
        return void expect(() => parse(text)).toThrow(JsonError);
      }
      expect(() => parse(text)).not.toThrow();
    });
    fc.assert(property, { seed: 2, numRuns: 3000 });
  });

  it('keeps 64-bit integers, whole floats and the order of keys', () => {
    const text = '{"b":9223372036854775807,"443":1.0,"80":[1,0.5],"__proto__":{"x":1}}';
    expect(stringify(parse(text))).toBe(text);
    expect(sameValue(parse('1.0'), parse('1'))).toBe(false);
    expect(sameValue(parse('1.50'), parse('1.5'))).toBe(true);
  });
});
