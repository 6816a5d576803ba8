import { afterEach, describe, expect, it, vi } from 'vitest';
import { runOf } from '@/lib/ssh/testing/fake-engine';
import { sandbox } from '@/lib/ssh/testing/sandbox';

afterEach(() => vi.unstubAllEnvs());

const RESULT = {
  type: 'Mooring/File',
  name: 'motd',
  parents: [],
  status: 'drifted',
  declared: { mode: '0644' },
  differences: [{ property: 'mode', expected: '0644', actual: null }],
  changes: [],
  durationMs: 1,
};

const event = (changes = {}, configuration = 'main') =>
  `reply(${JSON.stringify({ kind: 'instance', configuration, result: { ...RESULT, ...changes } })});`;
const DONE = "reply({ kind: 'done' });";
const ignore = () => undefined;

describe('a session', () => {
  it('streams events through noise, request after request', async () => {
    const session = await (await sandbox()).open();
    const events = [];
    const run = runOf(`console.log('noise'); ${event({ unknown: 1 })} ${DONE}`);
    expect(await session.run(run, (each) => events.push(each))).toEqual({ cancelled: false });
    await session.run(run, (each) => events.push(each));
    expect(events.map(({ result }) => result)).toEqual([RESULT, RESULT]);
  });

  it('passes on a cancellation', async () => {
    const session = await (await sandbox()).open();
    const cancel = new AbortController();
    const run = runOf(`whenCancelled(() => reply({ kind: 'done', cancelled: true })); ${event()}`);
    expect(await session.run(run, () => cancel.abort(), cancel.signal)).toEqual({
      cancelled: true,
    });
  });

  it('outlives a refused request', async () => {
    const session = await (await sandbox()).open();
    const run = runOf("reply({ kind: 'done', error: 'Another change is under way.' })");
    await expect(session.run(run, ignore)).rejects.toThrow('Another change is under way.');
    expect(await session.facts()).toHaveProperty('uid');
  });

  const deep = JSON.parse(`${'['.repeat(200)}${']'.repeat(200)}`);
  const flood = (stream) => `setInterval(() => process.${stream}.write('x'.repeat(65536)), 1)`;

  it.each([
    ['a wrong field', event({ status: 'fine' }), /result\.status/],
    ['broken JSON', String.raw`console.log('\x1e{"kind":')`, /not valid JSON/],
    ['deep nesting', event({ declared: { deep } }), /nested more than 100/],
    ["another's configuration", event({}, 'other'), /not given/],
    ["another request's answer", "reply({ kind: 'done', id: 99 })", /no request/],
    ['endless output', flood('stdout'), /MOORING_LIMIT_RUN_OUTPUT_BYTES/],
    ['endless errors', flood('stderr'), /MOORING_LIMIT_RUN_OUTPUT_BYTES/],
    ['a crash', "throw new Error('out of cheese')", /exit code 1.*out of cheese/],
  ])('ends on %s', async (_name, document, message) => {
    vi.stubEnv('MOORING_LIMIT_RUN_OUTPUT_BYTES', '500000');
    const session = await (await sandbox()).open();
    await expect(session.run(runOf(document), ignore)).rejects.toMatchObject({
      kind: 'engine',
      message: expect.stringMatching(message),
    });
    await expect(session.facts()).rejects.toThrow(message);
  });

  it('gives up on an engine that falls silent', async () => {
    const session = await (await sandbox()).open();
    await expect(session.run(runOf('', { readSeconds: 0.1 }), ignore)).rejects.toMatchObject({
      kind: 'connection-lost',
    });
  });

  it('leaves the outcome unknown when the connection drops', async () => {
    const { open, host } = await sandbox();
    const running = (await open()).run(runOf(event()), () => void host.close());
    await expect(running).rejects.toMatchObject({ kind: 'connection-lost' });
  });
});
