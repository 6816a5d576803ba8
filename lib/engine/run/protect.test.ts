import { describe, expect, it } from 'vitest';
import { echo, file, group, instance } from '@/lib/engine/testing/documents';
import { testHost } from '@/lib/engine/testing/test-host';

const HIDDEN = '<secureValue>';
const SENSITIVE = { metadata: { Mooring: { sensitive: true } } };
const secrets = { DB: 'new-password' };

describe('secrets', () => {
  it.each(['check', 'preview', 'apply'] as const)(
    'hide the old and the new value in a %s',
    async (operation) => {
      const host = testHost();
      const path = host.write('db.conf', 'pw=old-password');
      const content = "[base64(concat('pw=', secret('DB')))]";
      const { replies, results } = await host.push(
        operation,
        [file('db', { path, content, mode: '0600' })],
        { secrets },
      );
      expect(results[0]!.declared).toMatchObject({ content: HIDDEN, mode: '0600' });
      expect(JSON.stringify(replies)).not.toMatch(/password|cHc9/);
      if (operation === 'apply') expect(atob(host.read('db.conf'))).toBe('pw=new-password');
    },
  );

  it('are scrubbed from what a script prints', async () => {
    const properties = {
      testScript: 'echo "saw $PW"; false',
      setScript: 'echo "bad $PW" >&2; false',
      env: { PW: "[secret('DB')]" },
    };
    const { results, replies } = await testHost().push(
      'apply',
      [instance('Mooring/Script', 's', properties)],
      { secrets },
    );
    expect(results[0]).toMatchObject({
      error: expect.stringContaining(`bad ${HIDDEN}`),
      differences: [{ expected: 'passes' }],
    });
    expect(JSON.stringify(replies)).not.toContain('new-password');
  });

  it('are hidden where they turn up in another instance', async () => {
    const host = testHost();
    const document = {
      parameters: { pw: { type: 'secureString' } },
      resources: [file('f', { path: host.write('f', 'leaked-secret'), content: 'x' })],
    };
    const { results } = await host.push('check', document, { parameters: { pw: 'leaked-secret' } });
    expect(results[0]!.differences).toEqual([
      { property: 'content', expected: HIDDEN, actual: HIDDEN },
    ]);
  });

  it('fail the one instance that names a missing one', async () => {
    const { results } = await testHost().push('check', [
      echo('a', "[secret('NOPE')]"),
      echo('b', 1),
    ]);
    expect(results).toMatchObject([
      { error: expect.stringContaining('no secret named "NOPE"') },
      { status: 'compliant' },
    ]);
  });

  it('are echoed only locally, and only when asked for', async () => {
    const output = { list: ['open', "[parameters('pw')]"] };
    const showing = instance('Microsoft.DSC.Debug/Echo', 'shown', { output, showSecrets: true });
    const document = {
      parameters: { pw: { type: 'secureString', defaultValue: 'hunter2' } },
      resources: [echo('hidden', output), showing],
    };
    const { results } = await testHost().local('get', document);
    expect(results.map((each) => each.actualState.output.list)).toEqual([
      ['open', HIDDEN],
      ['open', 'hunter2'],
    ]);
    expect(JSON.stringify((await testHost().push('check', document)).replies)).not.toContain(
      'hunter2',
    );
  });
});

describe('sensitive', () => {
  it('hides an instance, a listed property, or the children of a group', async () => {
    const host = testHost();
    const properties = { path: host.write('f', 'old', 0o600), content: 'new', mode: '0640' };
    const { results } = await host.push('check', [
      file('all', properties, SENSITIVE),
      group('g', [file('child', properties)], SENSITIVE),
      file('one', properties, { metadata: { Mooring: { sensitive: ['content'] } } }),
    ]);
    const actuals = results.map(({ differences }) =>
      Object.fromEntries(differences.map((each) => [each.property, each.actual])),
    );
    const allHidden = { content: HIDDEN, mode: HIDDEN };
    expect(actuals).toEqual([allHidden, allHidden, { content: HIDDEN, mode: '0600' }]);
  });
});

it('sums up text that is too long for a diff', async () => {
  const { results } = await testHost().push('check', [echo('e', 'abcdef')], {
    limits: { diffTextBytes: 5 },
  });
  expect(results[0]!.declared.output).toEqual({
    _summary: 'large',
    size: 6,
    sha256: expect.stringMatching(/^bef57ec7/),
  });
});
