import { describe, expect, it } from 'vitest';
import { after, echo, file, instance } from '@/lib/engine/testing/documents';
import { type TestHost, testHost } from '@/lib/engine/testing/test-host';
import { manifest, prints, sh } from './testing/resources';

const saying = (word: string, fields = {}) =>
  manifest('Test/Thing', { get: sh(prints({ word })), ...fields });
const extension = (type: string, fields: object) => ({
  $schema: 'any',
  type,
  version: '1.0.0',
  ...fields,
});

async function answer(host: TestHost, more?: object, properties?: object) {
  const { results, errors } = await host.local('get', [
    instance('Test/Thing', 't', properties, more),
  ]);
  return errors[0] ?? results[0].actualState.word;
}

describe('discovery', () => {
  it('takes the newest version that meets the requirement', async () => {
    const host = testHost();
    const versions = ['1.2.0', '1.10.0', '2.0.0', '2026-01-31'];
    host.write('all.DSC.Manifests.YAML', {
      resources: versions.map((version) => saying(version, { version })),
    });
    expect(await answer(host)).toBe('2.0.0');
    expect(await answer(host, { requireVersion: '>=1.1, <2' })).toBe('1.10.0');
    expect(await answer(host, { apiVersion: '2026-01-31' })).toBe('2026-01-31');
    expect(await answer(host, { requireVersion: '^3' })).toContain('This host has 1.2.0, 1.10.0');
    expect(await answer(host, { requireVersion: '1.2.0' })).toContain(
      'Give each version an operator',
    );
  });

  it('explains a type that is misspelt, hidden or badly described', async () => {
    const host = testHost();
    host.write('a.dsc.resource.json', saying('a', { type: 'Test/Think' }));
    host.write(
      'b.dsc.resource.json',
      saying('b', { condition: "[not(equals(tryWhich('no-such-program'), null()))]" }),
    );
    host.write('c.dsc.resource.json', '{ not json');
    expect(await answer(host)).toContain('Did you mean "Test/Think"?');
    host.write('d.dsc.resource.json', saying('d', { sett: {} }));
    expect(await answer(host)).toMatch(
      /d.dsc.resource.json:1:\d+: Unknown property "sett". Did you mean "set"\?/,
    );
  });

  it('finds a program beside its manifest, which may be UTF-16', async () => {
    const host = testHost();
    const text = JSON.stringify(saying('', { get: { executable: 'beside' } }));
    host.write('a.dsc.resource.json', Buffer.from(`\uFEFF${text}`, 'utf16le'));
    expect(await answer(host)).toContain('needs beside, which is no executable file');
    host.write('beside', `#!/bin/sh\n${prints({ word: 'found' })}`, 0o755);
    expect(await answer(host)).toBe('found');
  });

  it('notices a manifest that changes, or that the run itself installs', async () => {
    const host = testHost();
    const install = file('install', {
      path: host.path('a.dsc.resource.json'),
      content: JSON.stringify(saying('one')),
    });
    const document = [
      instance('Test/Thing', 'early'),
      install,
      instance('Test/Thing', 'late', {}, after(install)),
    ];
    expect((await host.push('apply', document)).statuses).toEqual([
      'early failed',
      'install changed',
      'late compliant',
    ]);
    host.write('a.dsc.resource.json', saying('three'));
    expect(await answer(host)).toBe('three');
  });

  it('runs a schema command again only when its files change', async () => {
    const host = testHost();
    const schemaScript = (schema: object) =>
      host.write('print.sh', `echo run >>runs; ${prints(schema)}`);
    schemaScript({});
    host.write(
      'a.dsc.resource.json',
      saying('a', { schema: { command: { executable: 'sh', args: ['print.sh'] } } }),
    );
    await answer(host, {}, { size: 1 });
    await answer(host, {}, { size: 1 });
    expect(host.read('runs')).toBe('run\n');
    schemaScript({ properties: { size: { type: 'string' } } });
    expect(await answer(host, {}, { size: 1 })).toContain('"size" must be a string');
  });

  it("describes a host's resources to a server", async () => {
    const host = testHost();
    host.write('a.dsc.resource.json', saying('a', { description: 'A thing.' }));
    const [reply] = await host.request({ kind: 'resources' });
    const described = {
      type: 'Test/Thing',
      version: '1.0.0',
      kind: 'resource',
      capabilities: ['get'],
      description: 'A thing.',
      schema: { type: 'object' },
    };
    expect(reply).toMatchObject({
      kind: 'resources',
      resources: expect.arrayContaining([described]),
    });
  });
});

describe('extensions', () => {
  it('discover manifests elsewhere', async () => {
    const host = testHost();
    const manifestPath = host.write('elsewhere/a.dsc.resource.json', saying('far'));
    host.write(
      'x.dsc.extension.json',
      extension('Test/Finder', { discover: sh(prints({ manifestPath })) }),
    );
    expect(await answer(host)).toBe('far');
  });

  it('give secrets, and must agree on them', async () => {
    const host = testHost();
    const args = [{ nameArg: '-n' }, { vaultArg: '-v' }];
    for (const vault of ['one', 'two']) {
      const secret = sh(
        `[ "$2" = DB ] && [ "\${4:-${vault}}" = ${vault} ] && echo from-${vault} || true`,
        { args },
      );
      host.write(`${vault}.dsc.extension.json`, extension(`Test/${vault}`, { secret }));
    }
    const { results, errors } = await host.local('apply', [
      file('f', { path: host.path('f'), content: "[secret('DB', 'two')]" }),
      echo('unclear', "[secret('DB')]"),
      echo('missing', "[secret('OTHER')]"),
    ]);
    expect([host.read('f'), results[0].afterState.content]).toEqual(['from-two', '<secureValue>']);
    expect(errors).toEqual([
      expect.stringContaining('different values'),
      expect.stringContaining('no secret named "OTHER"'),
    ]);
  });
});

it('runs the document that an importer resolves', async () => {
  const host = testHost();
  const configuration = {
    parameters: { p: { type: 'int' } },
    resources: [echo('child', '[add(1, 2)]')],
  };
  host.write(
    'a.dsc.resource.json',
    manifest('Test/Import', {
      kind: 'importer',
      resolve: sh(prints({ configuration, parameters: { p: 1 } })),
    }),
  );
  const { results } = await host.push('check', [instance('Test/Import', 'outer', {})]);
  expect(results).toMatchObject([{ parents: ['outer'], name: 'child', declared: { output: 3 } }]);
});
