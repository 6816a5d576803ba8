import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readLimits } from '@/lib/engine/protocol/limits';
import { redact } from '@/lib/engine/run/redactor';
import { stringify } from '@/lib/engine/values/convert';
import { Secure, type Value } from '@/lib/engine/values/value';
import { evaluateText } from './evaluate';
import { formatDate } from './functions/date';
import { type Call, type Expression, parseExpression } from './parse';
import type { HostAccess, Scope } from './scope';

const PARAMETERS: Record<string, Value> = {
  password: Secure.of('hunter2'),
  login: Secure.of({ user: 'kim' }),
  ports: { https: 443, list: [80, 8080] },
};

const scope: Scope = {
  limits: readLimits({}),
  host: {} as HostAccess,
  parameter: (name) => PARAMETERS[name]!,
  functions: new Map([
    [
      'my.twice',
      {
        parameters: [{ name: 'n', type: 'int' }],
        output: { type: 'int', value: "[mul(parameters('n'), 2)]" },
      },
    ],
    ['my.peek', { output: { type: 'string', value: "[parameters('password')]" } }],
    ['my.again', { output: { type: 'int', value: '[my.again()]' } }],
  ]),
};

const shown = (expression: string) => stringify(redact(evaluateText(`[${expression}]`, scope)));

describe('the parser', () => {
  const literal = fc
    .oneof(fc.string({ unit: fc.constantFrom(..."a'[](), \n") }), fc.integer(), fc.boolean())
    .map((value): Expression => ({ kind: 'literal', value }));
  const { call } = fc.letrec<{ call: Call; any: Expression }>((tie) => ({
    any: fc.oneof({ maxDepth: 3 }, literal, tie('call')),
    call: fc.record({
      kind: fc.constant('call' as const),
      name: fc.constantFrom('f', 'true', 'name.space', 'base64'),
      args: fc.array(tie('any'), { maxLength: 3 }),
      accessors: fc.array(tie('any'), { maxLength: 2 }),
    }),
  }));

  function print(node: Expression, gap: string): string {
    if (node.kind === 'literal') {
      return typeof node.value === 'string'
        ? `'${node.value.replaceAll("'", "''")}'`
        : String(node.value);
    }
    const args = node.args.map((each) => print(each, gap)).join(`${gap},${gap}`);
    const accessors = node.accessors.map((each) => `${gap}[${print(each, gap)}${gap}]`).join('');
    return `${node.name}${gap}(${gap}${args}${gap})${accessors}`;
  }

  it('reads back any expression, however it is spaced', () => {
    const property = fc.property(call, fc.constantFrom('', ' ', '\n  '), (tree, gap) => {
      expect(parseExpression(`[${gap}${print(tree, gap)}${gap}]`, 100)).toEqual(tree);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('refuses an expression cut off inside a call, with a position', () => {
    const property = fc.property(call, fc.nat(), (tree, cut) => {
      const text = `[outer(${print(tree, '')},`;
      const start = text.slice(0, 1 + (cut % text.length));
      expect(() => parseExpression(start, 100)).toThrow(/at character \d+/);
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });

  it('supplies one bracket that is missing at the end, and no more', () => {
    const whole = parseExpression("[f(g('a')[0])]", 100);
    expect(parseExpression("[f(g('a')[0])", 100)).toEqual(whole);
    expect(parseExpression("[f(g('a')[0]\n]", 100)).toEqual(whole);
    for (const text of ["[f(g('a']", "[f('a'", "[f('a',]", '[main]']) {
      expect(() => parseExpression(text, 100)).toThrow(/at character \d+/);
    }
  });

  it('leaves other text alone, and takes one bracket from an escape', () => {
    const property = fc.property(fc.string(), (text) => {
      expect(evaluateText(`x${text}`, scope)).toBe(`x${text}`);
      expect(evaluateText(`[[${text}`, scope)).toBe(`[${text}`);
    });
    fc.assert(property, { seed: 3 });
  });
});

describe('functions', () => {
  it('does 64-bit arithmetic exactly, or refuses', () => {
    const int64 = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
    const property = fc.property(int64, int64, (left, right) => {
      const sum = () => shown(`add(int('${left}'), int('${right}'))`);
      if (BigInt.asIntN(64, left + right) === left + right)
        expect(sum()).toBe(String(left + right));
      else expect(sum).toThrow('64 bits');
    });
    fc.assert(property, { seed: 4 });
  });

  it('decodes whatever it encodes', () => {
    const property = fc.property(fc.string({ unit: 'grapheme' }), (text) => {
      for (const name of ['base64', 'dataUri', 'uriComponent']) {
        const quoted = `'${text.replaceAll("'", "''")}'`;
        expect(evaluateText(`[${name}ToString(${name}(${quoted}))]`, scope)).toBe(text);
      }
    });
    fc.assert(property, { seed: 5 });
  });

  it.each([
    ["parameters('ports').list[sub(2, 1)]", '8080'],
    ['div(-7, 2)', '-3'],
    ['mod(-7, 2)', '-1'],
    ["int('-4.9')", '-4'],
    ["length('é')", '2'],
    ["take('🌍ab', 2)", '"🌍a"'],
    ["less('\uFFFD', '🌍')", 'true'],
    ["objectKeys(createObject('b', 1, '2', 2, '1', 3))", '["b","2","1"]'],
    [
      "union(createArray(createObject('a', 1, 'b', 2)), createArray(createObject('b', 2, 'a', 1)))[0].a",
      '1',
    ],
    ["string(json('[1.0, 18446744073709551615]'))", '"[1.0,18446744073709551615]"'],
    [
      "format('{{{}}} {1:#06x} {2:>4}|{2:<3}|{1:+}', true, 255, 'ab')",
      '"{true} 0x00ff   ab|ab |+255"',
    ],
    ["format('{0:b} {1:e} {2:x}', 5, 1200, -1)", '"101 1.2e3 ffffffffffffffff"'],
    ["cidrHost('10.0.0.77/30', 1)", '"10.0.0.78"'],
    ["cidrSubnet('fd00::/48', 64, 255)", '"fd00:0:0:ff::/64"'],
    ["parseCidr('fd00::1/120').lastUsable", '"fd00::ff"'],
    ["parseCidr('10.1.2.3/32').firstUsable", '"10.1.2.3"'],
    ["resourceId('A/B', 'c d')", '"A/B:c%20d"'],
    ["tryGet(createObject(), 'constructor')", 'null'],
    [
      "map(range(5, 2), lambda('n', 'i', add(lambdaVariables('n'), lambdaVariables('i'))))",
      '[5,7]',
    ],
    ['my.twice(21)', '42'],
  ])('%s gives %s', (expression, result) => {
    expect(shown(expression)).toBe(result);
  });

  it.each([
    ["concta('a', 'b')", 'Did you mean "concat"?'],
    ["Concat('a', 'b')", 'Unknown function Concat()'],
    ['add(1)', 'add() takes 2 arguments, not 1.'],
    ["add(1, 'b')", 'add(): argument 2 must be a number, not a string.'],
    ['add(2147483648, 0)', "Write it as int('2147483648')"],
    ["parameters('ports').htps", 'Did you mean "https"?'],
    ["parameters('ports').list[2]", 'outside the array'],
    ["if(true, 'a', string(div(1, 0)))", 'divide by zero'],
    ["my.twice('x')", 'the argument "n" must be an integer'],
    ['my.peek()', 'has no parameter "password"'],
    ['my.again()', 'Unknown function my.again()'],
    ['utcNow()', 'defaultValue'],
    [`${'not('.repeat(5000)}true${')'.repeat(5000)}`, 'nested more than 100 levels'],
    ["map(range(0, 10000), lambda('a', range(0, 10000)))", 'too much data'],
  ])('refuses fault %#', (expression, message) => {
    expect(() => shown(expression)).toThrow(message);
  });

  it('formats dates as .NET does', () => {
    const date = new Date('2027-03-04T15:06:07.089Z');
    expect(formatDate(date, 'yyyyMMdd yy-M-d ddd MMMM HH:mm:ss.fff tt')).toBe(
      '20270304 27-3-4 Thu March 15:06:07.089 PM',
    );
  });
});

describe('secure values', () => {
  it.each([
    ["concat('pw=', parameters('password'))", '"<secureValue>"'],
    ["length(parameters('password'))", '"<secureValue>"'],
    ["parameters('login').user", '"<secureValue>"'],
    ["string(createObject('a', parameters('password')))", '"<secureValue>"'],
    ["if(equals(parameters('password'), 'x'), 'yes', 'no')", '"<secureValue>"'],
    ["map(items(parameters('login')), lambda('p', lambdaVariables('p').value))", '"<secureValue>"'],
    ["createObject('a', parameters('password'), 'b', 1)", '{"a":"<secureValue>","b":1}'],
    [
      "shallowMerge(createArray(parameters('login'), createObject('b', 1)))",
      '{"user":"<secureValue>","b":1}',
    ],
    ["if(false, parameters('password'), 'open')", '"open"'],
  ])('%s shows as %s', (expression, result) => {
    expect(shown(expression)).toBe(result);
  });
});
