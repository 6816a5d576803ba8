import fc from 'fast-check';
import { expect, it } from 'vitest';
import { testFleet } from '@/lib/fleet/testing';
import { nameSelector, parseSelector } from './syntax';

it('selects hosts by name, tag, environment, fact and status', async () => {
  const { addHost, api, fleet } = await testFleet({ worker: false });
  await addHost('web-1', { tags: ['Web', 'eu'], environment: 'prod' });
  await addHost('web_2', { tags: ['web'], environment: 'test' });
  await addHost('db 100%, "main"', { environment: 'prod' });
  const facts = (name, data) =>
    fleet.db.host.updateMany({ where: { name }, data: { facts: data } });
  await facts('web-1', { os: 'debian', cpus: 2, addresses: ['::1', '127.0.0.2'] });
  await facts('web_2', { os: 'alpine' });

  const db = 'db 100%, "main"';
  const cases = {
    '*': [db, 'web-1', 'web_2'],
    'WEB-1': ['web-1'],
    web_1: [],
    'web?2': ['web_2'],
    'tag:web': ['web-1', 'web_2'],
    'tag:web env:PROD': ['web-1'],
    'tag:eu, env:test': ['web-1', 'web_2'],
    '!env:prod': ['web_2'],
    '!tag:web': [db],
    'fact.os=Debian': ['web-1'],
    'fact.cpus=2': ['web-1'],
    'fact.addresses=127.0.0.*': ['web-1'],
    '!fact.os=debian': ['web_2'],
    'status:unchecked web*': ['web-1', 'web_2'],
    [nameSelector(db, 'web-1')]: [db, 'web-1'],
  };
  for (const [target, names] of Object.entries(cases)) {
    const { items } = await api.hosts.list({ target });
    expect(items.map(({ name }) => name).sort(), target).toEqual(names);
  }
});

it.each([
  ['web,', 'a comma needs something on both sides'],
  ['tags:web', '"tags:" is unknown'],
  ['tag: web', 'needs a value'],
  ['! web', 'must stand right before'],
  ['status:broken', '"broken" is not a status'],
  ['fact.os', 'fact.NAME=VALUE'],
  ['"web', 'a quote is not closed'],
])('explains what is wrong with %s', (selector, message) => {
  expect(() => parseSelector(selector)).toThrow(message);
});

it('can name any host', () => {
  fc.assert(
    fc.property(fc.string({ minLength: 1 }), (name) => {
      expect(parseSelector(nameSelector(name))).toMatchObject([
        [{ field: 'name', pattern: name, negated: false }],
      ]);
    }),
    { seed: 22 },
  );
});
