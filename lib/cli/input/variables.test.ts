import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { editVariables, parseValue } from './variables';

describe('parseValue', () => {
  it.each([
    ['8080', 8080],
    ['-1.5', -1.5],
    ['true', true],
    ['null', null],
    ['"8080"', '8080'],
    ['["a", 1]', ['a', 1]],
    ['{"a": {"b": false}}', { a: { b: false } }],
  ])('reads %s as JSON', (text, value) => expect(parseValue(text)).toEqual(value));

  it.each([
    ...['0644', '1.10', '1.0', '1e3', '-0', '12345678901234567890', ' 5', '10.0.0.1'],
    ...['', 'yes', 'True', '[::1]:80', '{{ name }}', 'a=b', '"unclosed'],
  ])('keeps %j as typed', (text) => expect(parseValue(text)).toBe(text));

  it('refuses JSON with a slip in it rather than storing it as text', () => {
    expect(() => parseValue('{"a": 1')).toThrow('is not valid JSON');
    expect(() => parseValue('["a",]')).toThrow('is not valid JSON');
  });

  it('never alters what looks like a number', () => {
    const numeric = fc.stringMatching(/^[-+]?[0-9]{1,22}(\.[0-9]{1,20})?(e[0-9]{1,3})?$/);
    fc.assert(
      fc.property(numeric, (text) => String(parseValue(text)) === text),
      { seed: 1 },
    );
  });
});

describe('editVariables', () => {
  it('nests dotted keys and keeps their neighbours', () => {
    const before = { nginx: { port: 80, user: 'www' } };
    const after = editVariables(before, { var: ['nginx.port=443', 'db.url=a=b', 'x\\.y=1'] });
    expect(after).toEqual({ nginx: { port: 443, user: 'www' }, db: { url: 'a=b' }, 'x.y': 1 });
    expect(before.nginx.port).toBe(80);
  });

  it('removes a key, and says when there is none', () => {
    expect(editVariables({ a: { b: 1, c: 2 } }, { unset: ['a.b'] })).toEqual({ a: { c: 2 } });
    expect(() => editVariables({ a: 1 }, { unset: ['a.b'] })).toThrow('no variable "a.b"');
    expect(() => editVariables({}, { unset: ['toString'] })).toThrow('no variable');
  });

  it('treats the names of inherited members as ordinary keys', () => {
    const variables = editVariables({}, { var: ['constructor.prototype.x=1'] });
    expect(JSON.stringify(variables)).toBe('{"constructor":{"prototype":{"x":1}}}');
    expect({}).not.toHaveProperty('x');
  });

  it.each([
    [['port'], 'as KEY=VALUE'],
    [['=1'], 'not a valid key'],
    [['a..b=1'], 'not a valid key'],
    [['__proto__.x=1'], 'not a valid key'],
    [['a=1', 'a.b=2'], 'a is not an object'],
  ])('refuses %j', (pairs, message) => {
    expect(() => editVariables({}, { var: pairs })).toThrow(message);
  });
});
