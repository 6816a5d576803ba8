import { symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratchAgent } from '@/lib/engine/agent/testing/scratch-agent';

async function capture(host, ...paths) {
  const things = paths.map((path) => ({ type: 'Mooring/File', properties: { path } }));
  return (await host.ask({ kind: 'capture', things })).find(({ kind }) => kind === 'capture');
}

it('gives a document that is compliant here, and makes the same files elsewhere', async () => {
  const [host, other] = [scratchAgent({ sandbox: true }), scratchAgent({ sandbox: true })];
  const contents = {
    ini: '[a]\r\nb = {{ c }} \n\n',
    nested: '[[a]]',
    number: '1.10',
    binary: '\0\x01',
    marked: '\uFEFF a',
  };
  const paths = Object.entries(contents).map(
    ([name, text]) => host.write(`etc/${name}`, text) && `/etc/${name}`,
  );
  symlinkSync('ini', host.path('etc/link'));
  const { document, problems } = await capture(host, ...paths, '/etc/link', '/etc');
  expect(problems).toEqual([]);
  const { summary } = await host.run('check', document);
  expect(summary).toEqual(
    ['/etc', ...paths.sort(), '/etc/link'].map((name) => `${name} compliant`),
  );
  await other.run('apply', document);
  expect(Object.keys(contents).map((name) => other.read(`etc/${name}`))).toEqual(
    Object.values(contents),
  );
});

it('leaves out what is missing, and content that may be secret', async () => {
  const host = scratchAgent({ sandbox: true });
  host.write('token', 'swordfish', 0o600);
  host.write('database', 'password = swordfish', 0o640);
  host.write('plain', 'port = 80', 0o640);
  const { document, problems } = await capture(host, '/token', '/database', '/plain', '/missing');
  expect(document).toContain('port = 80');
  expect(document).not.toContain('swordfish');
  expect(problems).toEqual(
    ['/token', '/database', '/missing'].map((it) => expect.stringContaining(it)),
  );
});
