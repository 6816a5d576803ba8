import { existsSync, rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { idOf, instance, jobOf, scratchAgent } from '@/lib/engine/agent/testing/scratch-agent';
import { validateDocument } from '@/lib/engine/authoring';

const notifying = (...names) => ({
  metadata: { Mooring: { notify: names.map((name) => idOf('Script', name)) } },
});

/** Each handler logs its name and what the files `a` and `b` hold when it runs. */
function setUp() {
  const host = scratchAgent();
  const script = (name) =>
    `cd ${host.path('')}; test ! -e broken || exit 1; echo ${name} $(cat a b 2>/dev/null) >> log`;
  return {
    host,
    handler: (name, more, properties) =>
      instance('Script', name, { setScript: script(name), ...properties }, more),
    file: (name, more = notifying('handler'), properties = {}) =>
      instance('File', name, { path: host.path(name), content: name, ...properties }, more),
    log: () => (existsSync(host.path('log')) ? host.read('log').trim().split('\n') : []),
  };
}

const PENDING = [{ property: '_refresh', expected: null, actual: 'rerun pending' }];

it('delivers once, after all that notify, and only on a change', async () => {
  const { host, handler, file, log } = setUp();
  const resources = [handler('handler'), file('a'), file('b')];
  expect((await host.run('check', resources)).results.handler.status).toBe('compliant');
  const preview = (await host.run('preview', resources)).results.handler;
  expect([preview.notes, log()]).toEqual([['Would rerun, notified by a, b.'], []]);

  const { summary, results } = await host.run('apply', resources);
  expect(summary).toEqual(['a changed', 'b changed', 'handler changed']);
  expect(results.handler.changes).toEqual([{ property: '_refresh', before: null, after: 'rerun' }]);
  await host.run('apply', resources);
  expect(log()).toEqual(['handler ab']);
});

it('moves the target back, and keeps the order of the rest', async () => {
  const { host, handler, file } = setUp();
  const resources = [handler('handler'), file('b', {}), file('a'), file('c', {})];
  const { results } = await host.run('preview', resources);
  expect(Object.keys(results)).toEqual(['b', 'a', 'handler', 'c']);
});

it('waits for a notifier that depends on its target, and passes along a chain', async () => {
  const { host, handler, file, log } = setUp();
  const late = file('a', { ...notifying('handler'), dependsOn: [idOf('Script', 'handler')] });
  const { summary } = await host.run('apply', [
    handler('next'),
    handler('handler', notifying('next')),
    late,
  ]);
  expect(summary).toEqual(['a changed', 'handler changed', 'next changed']);
  expect(log()).toEqual(['handler a', 'next a']);
});

it('notifies for a group when anything in it changes', async () => {
  const { host, handler, file, log } = setUp();
  const properties = { resources: [file('a', {}), file('b', {})] };
  const group = { type: 'Microsoft.DSC/Group', name: 'files', properties, ...notifying('handler') };
  await host.run('apply', [handler('handler'), group]);
  expect(log()).toEqual(['handler ab']);
});

it('delivers when one instance is fixed alone, unless the target is waived', async () => {
  const { host, handler, file, log } = setUp();
  const resources = [file('a'), file('b'), handler('handler')];
  const fixed = await host.run('apply', resources, { job: { only: [{ name: 'a' }] } });
  expect(fixed.summary).toEqual(['a changed', 'handler changed']);
  const waived = await host.run('apply', resources, { job: { leave: [{ name: 'handler' }] } });
  expect([waived.results.handler.differences, log()]).toEqual([PENDING, ['handler a']]);
});

it('keeps a notification through a cancelled run and a failed delivery', async () => {
  const { host, handler, file, log } = setUp();
  const resources = [file('a'), handler('handler')];
  await host.run('apply', resources, { cancelWhen: ({ kind }) => kind === 'changing' });
  expect((await host.run('check', resources)).results.handler.differences).toEqual(PENDING);
  host.write('broken', '');
  expect((await host.run('apply', resources)).summary).toEqual(['a compliant', 'handler failed']);
  rmSync(host.path('broken'));
  await host.run('apply', resources);
  expect((await host.run('apply', resources)).results.handler.status).toBe('compliant');
  expect(log()).toEqual(['handler a']);
});

it('holds back while a notifier fails, and owes nothing for a change that was refused', async () => {
  const { host, handler, file, log } = setUp();
  const refused = file('b', undefined, { validate: 'false' });
  expect((await host.run('apply', [refused, handler('handler')])).summary).toEqual([
    'b failed',
    'handler compliant',
  ]);
  const { results } = await host.run('apply', [file('a'), refused, handler('handler')]);
  expect([results.handler.differences, log()]).toEqual([PENDING, []]);
});

it('sends them again in an undo, but stores no secret for that', async () => {
  const { host, handler, file, log } = setUp();
  host.write('a', 'old');
  const secret = handler('secret', {}, { env: { KEY: "[secret('key')]" } });
  const resources = [file('a', notifying('handler', 'secret')), handler('handler'), secret];
  const { runId } = await host.run('apply', resources, { secrets: { key: 'swordfish' } });
  const preview = await host.undo(runId, { operation: 'preview' });
  expect(preview.results.handler.notes).toEqual(['Would rerun, notified by a.']);
  expect((await host.undo(runId)).summary).toEqual([
    'a changed',
    'handler changed',
    'secret skipped',
  ]);
  expect(log()).toEqual(['handler a', 'secret a', 'handler old']);
});

it.each([
  [[idOf('Script', 'hander')], 'Did you mean Mooring/Script "handler"'],
  [[idOf('File', 'a')], 'Mooring/File cannot be notified'],
  [[{ resource: idOf('Script', 'handler'), action: 'reload' }], 'can rerun, but not reload'],
  [[idOf('Script', 'handler')], 'notifications form a cycle'],
])('refuses notify: %j', (notify, message) => {
  const { handler, file } = setUp();
  const { document } = jobOf([
    file('a', {}),
    handler('handler', { metadata: { Mooring: { notify } } }),
  ]);
  expect(
    validateDocument(document)
      .problems.map((it) => it.message)
      .join(),
  ).toContain(message);
});
