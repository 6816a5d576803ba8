import { rm } from 'node:fs/promises';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { documentOf, file, testFleet } from '@/lib/fleet/testing';

it('rebuilds, compares, counts and exports the past', async () => {
  const { api, addHost, push, run } = await testFleet();
  const [one, two] = [await addHost('=one'), await addHost('two')];
  await push('base', documentOf([file('a', { content: 'right', mode: '0644' }), file('b')]));
  const converged = (await run('apply')).finishedAt;
  await one.write('/etc/a', '=wrong()\u001b');
  await rm(two.path('/etc/b'));
  const drifted = (await run('check')).finishedAt;
  await run('apply');
  await one.write('/etc/a', 'again');
  await run('check', { hosts: ['=one'] });

  const then = await api.history.moment({ host: '=one', at: drifted });
  expect(then.configurations[0].resources).toMatchObject([
    { name: 'a', status: 'drifted', differences: [{ actual: '=wrong()\u001b' }] },
    { name: 'b', status: 'compliant' },
  ]);
  for (const at of [then.previous, then.next]) {
    const { configurations } = await api.history.moment({ host: '=one', at });
    expect(configurations[0].resources[0].status).toBe('compliant');
  }
  const before = await api.history.moment({ host: 'two', at: '2000-01-01T00:00:00Z' });
  expect(before).toMatchObject({ configurations: [], previous: null });

  const overTime = await api.history.compare({ host: '=one', at: converged });
  expect(overTime.differences).toMatchObject([
    { property: 'content', left: { value: 'right' }, right: { value: 'again', asDeclared: false } },
  ]);
  const across = await api.history.compare({
    host: '=one',
    at: drifted,
    otherHost: 'two',
    otherAt: drifted,
  });
  expect(across.differences).toMatchObject([
    { resource: 'a', property: 'content' },
    { resource: 'b', property: '_exist', left: { value: true }, right: { value: false } },
  ]);

  expect((await api.history.frequent({})).items).toMatchObject([
    { resource: 'a', property: 'content', times: 2, hosts: 1 },
    { resource: 'b', property: '_exist', times: 1 },
  ]);
  expect(await api.history.actors()).toEqual(['admin']);

  const exported = async (query) => (await api.history.export({ host: '=one', ...query })).text();
  const rows = parse(await exported({}), { columns: true, bom: true });
  expect(rows.at(-1).host).toBe("'=one");
  expect(rows.map(({ after }) => after)).toEqual(
    expect.arrayContaining(['"0644"', '"=wrong()\\u001b"']),
  );
  expect(JSON.parse(await exported({ format: 'json' }))).toEqual(
    (await api.history.list({ host: '=one' })).items,
  );
});
