import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { describeLab, useHost } from '@/e2e/lab/vitest';
import { open } from '@/e2e/ssh/open';
import { ROOT } from '@/e2e/support/server';
import { readLimits } from '@/lib/engine/protocol/limits';
import type { InstanceResult, Operation } from '@/lib/engine/protocol/messages';
import { useBuiltEngine } from '@/lib/engine/testing/built-engine';

const EXAMPLES = path.join(ROOT, 'examples/resources');

const RESOURCES = [
  {
    type: 'Example.Shell/MailAlias',
    file: '/etc/aliases',
    key: { alias: 'abuse' },
    property: 'target',
    values: ['root', '"|/bin/log $1"'],
  },
  {
    type: 'Example.Node/HostEntry',
    file: '/etc/hosts',
    key: { name: 'cache.example.org' },
    property: 'address',
    values: ['192.0.2.1', '192.0.2.2'],
  },
];

describeLab('the example resources', () => {
  const engine = useBuiltEngine();
  const host = useHost({
    node: true,
    mounts: { '/opt/examples': EXAMPLES, '/opt/engine.cjs': engine.file },
  });
  beforeAll(() =>
    host.exec('cp /opt/examples/*/* /usr/local/sbin/ && touch /etc/aliases /etc/hosts'),
  );

  it.each(RESOURCES)(
    '$type gets, tests, previews, sets, exports and removes',
    async ({ type, file, key, property, values }) => {
      async function resource(command: string, input: object) {
        const args = [...command.split(' '), '-r', type, '-i', JSON.stringify(input)];
        return JSON.parse(await host.exec(['node', '/opt/engine.cjs', 'resource', ...args]));
      }
      const [first, second] = values.map((value) => ({ ...key, [property]: value }));
      const untouched = await host.exec(['cat', file]);

      expect(await resource('get', key)).toEqual({ actualState: { ...key, _exist: false } });
      expect(await resource('set --what-if', first!)).toMatchObject({ afterState: first });
      expect(await host.exec(['cat', file])).toBe(untouched);

      await resource('set', first!);
      expect(await resource('test', first!)).toMatchObject({ inDesiredState: true });
      expect(await resource('test', second!)).toMatchObject({
        inDesiredState: false,
        differingProperties: [property],
      });
      expect(await resource('set', second!)).toMatchObject({
        beforeState: first,
        changedProperties: [property],
      });
      expect(await host.exec(['cat', file])).toContain(values[1]);
      expect((await resource('export', key)).resources).toMatchObject([
        { type, properties: second },
      ]);

      await resource('set', { ...key, _exist: false });
      expect((await host.exec(['cat', file])).trim()).toBe(untouched.trim());
    },
  );

  it('show drift and are fixed over SSH', async () => {
    const session = await open(host.target('deploy'), { engineFile: engine.file });
    const document = readFileSync(path.join(EXAMPLES, 'example.dsc.yaml'), 'utf8');
    async function run(operation: Operation) {
      const results: InstanceResult[] = [];
      const configurations = [{ key: 'example', name: 'example', document, parameters: {} }];
      await session.run(
        {
          operation,
          runId: crypto.randomUUID(),
          configurations,
          secrets: {},
          limits: readLimits({}),
        },
        (event) => event.kind === 'instance' && results.push(event.result),
      );
      return results;
    }

    expect(await run('apply')).toMatchObject([{ status: 'changed' }, { status: 'changed' }]);
    await host.exec('sed -i s/192.0.2.10/192.0.2.99/ /etc/hosts');
    const differences = [{ property: 'address', expected: '192.0.2.10', actual: '192.0.2.99' }];
    expect(await run('check')).toMatchObject([
      { status: 'compliant' },
      { status: 'drifted', differences },
    ]);
    expect(await run('apply')).toMatchObject([{ status: 'compliant' }, { status: 'changed' }]);
  });
});
