import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { FirewallProperties } from './definition';
import { parseConnection } from './guard';
import { canonicalNetwork } from './networks';
import { parseTable, renderTable } from './nftables-syntax';
import { clausesOf, decidingClause, declaredRule, ruleAmong } from './rules';

const clauses = (...rules: FirewallProperties[]) =>
  rules.flatMap((rule) => clausesOf(rule.name, declaredRule(rule)));

it.each([
  ['10.1.2.3/8', '10.0.0.0/8'],
  ['10.1.255.3/17', '10.1.128.0/17'],
  [' 192.0.2.1/32', '192.0.2.1'],
  ['2001:DB8:0:0:0:0:0:1/128', '2001:db8::1'],
  ['2001:db8:ffff::1/36', '2001:db8:f000::/36'],
  ['::/0', '::/0'],
])('writes the network %s as %s', (given, canonical) => {
  expect(canonicalNetwork(given)).toBe(canonical);
});

describe('declaredRule', () => {
  it('gives one form for every spelling', () => {
    const rule = { port: [80, '90-99', 443], protocol: 'tcp', source: 'any', action: 'deny' };
    expect(declaredRule({ name: 'x', port: '443, 80,90:99,80-80', action: 'drop' })).toEqual(rule);
  });

  it.each<[Partial<FirewallProperties>, string]>([
    [{ port: 0 }, 'The port "0"'],
    [{ port: 65536 }, 'The port "65536"'],
    [{ port: '90-80' }, 'The port "90-80"'],
    [{ port: '80 accept' }, 'The port "80 accept"'],
    [{ port: '' }, 'The port ""'],
    [{ source: '' }, 'The source ""'],
    [{ source: 'example.com' }, 'The source "example.com"'],
    [{ source: '10.0.0.0/33' }, 'The source "10.0.0.0/33"'],
    [{ protocol: 'icmp', port: 1 }, 'icmp has no ports'],
  ])('refuses %j', (properties, message) => {
    expect(() => declaredRule({ name: 'x', ...properties })).toThrow(message);
  });
});

it('lets the most specific rule decide', () => {
  const all = clauses(
    { name: 'all', action: 'deny' },
    { name: 'range', port: '1-1000', action: 'reject' },
    { name: 'ssh', port: 22 },
    { name: 'network', source: '10.0.0.0/8', action: 'deny' },
    { name: 'admin', source: '10.0.0.5', port: 22 },
    { name: 'open', port: 80 },
    { name: 'shut', port: 80, action: 'deny' },
  );
  const decides = (client: string, port: number) => decidingClause(all, client, port)?.name;
  expect(decides('10.0.0.5', 22)).toBe('admin');
  expect(decides('10.0.0.6', 22)).toBe('network');
  expect(decides('2001:db8::1', 22)).toBe('ssh');
  expect(decides('192.0.2.1', 23)).toBe('range');
  expect(decides('192.0.2.1', 80)).toBe('shut');
  expect(decides('192.0.2.1', 2000)).toBe('all');
});

it('does not take a rule with a part missing for the whole', () => {
  const whole = clauses({ name: 'x', port: [1, 2], source: ['192.0.2.1', '192.0.2.2'] });
  expect(ruleAmong(whole, 'x')).toBeDefined();
  expect(ruleAmong(whole.slice(1), 'x')).toBeUndefined();
});

it('reads back any rule that it writes for nftables', () => {
  const network = fc.oneof(
    fc.tuple(fc.ipV4(), fc.nat(32)).map((parts) => parts.join('/')),
    fc.tuple(fc.ipV6(), fc.nat(128)).map((parts) => parts.join('/')),
  );
  const some = <Item>(item: fc.Arbitrary<Item>) => fc.array(item, { minLength: 1, maxLength: 3 });
  const declarations = fc.record(
    {
      name: fc.stringMatching(/^[a-z #;{}']{1,20}$/),
      port: some(fc.integer({ min: 1, max: 65535 })),
      protocol: fc.constantFrom('tcp', 'udp', 'any', 'icmp'),
      source: some(network),
      action: fc.constantFrom('allow', 'deny', 'reject'),
    },
    { requiredKeys: ['name'] },
  );
  fc.assert(
    fc.property(declarations, (declared) => {
      fc.pre(declared.protocol !== 'icmp' || !declared.port);
      const read = parseTable(renderTable(clauses(declared)));
      expect(ruleAmong(read, declared.name)).toEqual(declaredRule(declared));
    }),
    { seed: 1 },
  );
});

it.each([
  ['192.0.2.1 5000 192.0.2.2 2222', { client: '192.0.2.1', port: 2222 }],
  ['::ffff:192.0.2.1 5000 ::ffff:192.0.2.2 22', { client: '192.0.2.1', port: 22 }],
  ['fe80::1%eth0 5000 fe80::2%eth0 22', { client: 'fe80::1', port: 22 }],
  ['::1 5000 ::1 22', undefined],
  ['UNKNOWN 65535 UNKNOWN 65535', undefined],
])('reads SSH_CONNECTION=%s', (variable, connection) => {
  expect(parseConnection(variable)).toEqual(connection);
});
