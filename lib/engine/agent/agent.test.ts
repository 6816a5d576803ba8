import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { encodeFrame, FrameReader } from '@/lib/engine/protocol/frames';
import { useBuiltEngine } from '@/lib/engine/testing/built-engine';
import { documentText, file, instance } from '@/lib/engine/testing/documents';
import { testHost, type TestHost } from '@/lib/engine/testing/test-host';

const PATIENCE = { timeout: 30_000 };

describe('requests', () => {
  it('give facts, which a sandbox takes from its own files', async () => {
    const host = testHost({ sandbox: true });
    host.write(
      'etc/os-release',
      'ID=rocky\nID_LIKE="rhel fedora"\nVERSION_ID="9.4"\nPRETTY_NAME="Rocky Linux 9.4"\n',
    );
    host.write('etc/hostname', 'db-1\n');
    const facts = {
      os: 'rocky',
      osFamily: 'redhat',
      osVersion: '9.4',
      osName: 'Rocky Linux 9.4',
      hostname: 'db-1',
      addresses: [],
    };
    expect(await host.request({ kind: 'facts' })).toMatchObject([{ facts }, { kind: 'done' }]);
  });

  it('end with an error when they are unknown', async () => {
    expect(await testHost().request({ kind: 'dance' })).toEqual([
      { kind: 'done', id: 1, error: expect.stringContaining('dance') },
    ]);
  });

  it('can be cancelled, after the instance under way', async () => {
    const host = testHost();
    const { statuses, replies } = await host.push(
      'apply',
      ['a', 'b'].map((name) => file(name, { path: host.path(name) })),
      {
        onReply: (reply, agent) =>
          reply.kind === 'changing' && agent.receive({ kind: 'cancel', id: 1 }),
      },
    );
    expect(statuses).toEqual(['a changed']);
    expect(replies.at(-1)).toEqual({ kind: 'done', id: 1, cancelled: true });
  });
});

describe('the agent process', () => {
  const engine = useBuiltEngine();

  /** Starts an apply whose first instance lasts until the file `go` exists. */
  async function startApply(host: TestHost) {
    const [started, go] = [host.path('started'), host.path('go')];
    const setScript = `touch ${started}; until [ -e ${go} ] || [ ! -e ${started} ]; do sleep 0.05; done`;
    const document = documentText([
      instance('Mooring/Script', 'slow', { testScript: `test -e ${go}`, setScript }),
      file('next', { path: host.path('next') }),
    ]);
    const agent = engine.start(['agent', '--state-dir', host.path('state')]);
    const configurations = [{ key: 'key', name: 'doc', document, parameters: {} }];
    agent.child.stdin.write(
      encodeFrame({
        kind: 'run',
        id: 1,
        runId: 'first',
        operation: 'apply',
        configurations,
        secrets: {},
      }),
    );
    await expect.poll(() => host.has('started'), PATIENCE).toBe(true);
    return agent;
  }

  it('finishes the instance under way when stdin ends, and no more', async () => {
    const host = testHost();
    const { child, ended } = await startApply(host);
    await new Promise((resolve) => child.stdin.end(resolve));
    host.write('go', '');
    const { code, stdout } = await ended;
    const replies = new FrameReader(1e6).push(Buffer.from(stdout));
    expect(replies[0]).toMatchObject({ kind: 'hello', protocol: 1 });
    expect(replies).toContainEqual(
      expect.objectContaining({ result: expect.objectContaining({ status: 'changed' }) }),
    );
    expect([code, host.has('next'), readdirSync(host.path('state/lock'))]).toEqual([0, false, []]);
  });

  it('keeps a second apply out while it lives, and not once it is killed', async () => {
    const host = testHost();
    const { child } = await startApply(host);
    const second = [file('second', { path: host.path('second') })];
    expect((await host.push('apply', second, { limits: { readSeconds: 0.2 } })).error).toContain(
      `Another apply (process ${child.pid})`,
    );
    expect((await host.push('check', second)).statuses).toEqual(['second drifted']);
    child.kill('SIGKILL');
    expect((await host.push('apply', second)).statuses).toEqual(['second changed']);
  });
});
