import { expect, it } from 'vitest';
import { instance, scratchAgent } from '@/lib/engine/agent/testing/scratch-agent';

const file = (name, properties) => instance('File', name, { path: `/${name}`, ...properties });

it('shows what a new file holds, and what a removed one held unless it was private', async () => {
  const host = scratchAgent({ sandbox: true });
  host.write('open', 'old');
  host.write('private', 'old', 0o600);
  const removals = ['open', 'private'].map((name) => file(name, { _exist: false }));
  for (const operation of ['preview', 'apply']) {
    const { results } = await host.run(operation, [file('new', { content: 'new' }), ...removals]);
    expect(Object.values(results).map(({ changes }) => changes.slice(1))).toEqual([
      [{ property: 'content', before: null, after: 'new' }],
      [{ property: 'content', before: 'old', after: null }],
      [],
    ]);
  }
});

it('hides both sides of a template that is given a secret', async () => {
  const host = scratchAgent({ sandbox: true });
  host.write('f', 'key=marlin-8');
  const template = { content: 'key={{ key | upcase }}', variables: { key: "[secret('key')]" } };
  const run = await host.run('apply', [file('f', template)], { secrets: { key: 'swordfish-9' } });
  expect(host.read('f')).toBe('key=SWORDFISH-9');
  expect(JSON.stringify(run)).not.toMatch(/swordfish|marlin/i);
});
