import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { testFleet } from '@/lib/fleet/testing';
import { asRevision, asVariable } from './proposal';
import { withValue } from './yaml-edit';

const DOCUMENT = `# The base
$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json

# Files
resources:
    -   name: motd
        type: Mooring/File
        properties:
            path: /etc/motd
            content: |
                hello
            mode: '0644'   # world-readable

    -   name: ssh
        type: Mooring/Settings
        properties: { path: /etc/ssh/sshd_config, values: { Port: 22 } }
`;

const motd = (property, expected, actual) => ({
  ...{ name: 'motd', type: 'Mooring/File', parents: [] },
  ...{ property, expected, actual },
});

it('changes only the value, keeping comments, quotes and layout', () => {
  const edit = (accepted) => asRevision(DOCUMENT, accepted).document;
  expect(edit(motd('mode', '0644', '0600'))).toBe(DOCUMENT.replace('0644', '0600'));
  expect(edit(motd('content', 'hello\n', 'one\ntwo\n'))).toBe(
    DOCUMENT.replace('                hello\n', '              one\n              two\n'),
  );
  const port = { ...motd('values.Port', 22, 2222), name: 'ssh', type: 'Mooring/Settings' };
  expect(edit(port)).toBe(DOCUMENT.replace('Port: 22', 'Port: 2222'));
  expect(edit(motd('_exist', true, false))).toContain(
    '            _exist: false\n            mode:',
  );
});

it('does not let a host’s text become an expression', () => {
  const { document } = asRevision(DOCUMENT, motd('content', 'hello\n', "[secret('DB')]"));
  expect(parse(document).resources[0].properties.content).toBe("[[secret('DB')]");
});

it('turns a literal into a parameter that keeps the old value for other hosts', () => {
  const { document, variable } = asVariable(DOCUMENT, motd('mode', '0644', '0600'), ['motdMode']);
  expect(variable).toEqual(['motdMode2']);
  expect(document).toContain('    defaultValue: "0644"\n# Files\nresources:');
  expect(document).toContain("mode: '[parameters(''motdMode2'')]'   # world-readable");
});

it.each([
  [motd('content', 'a', '<secureValue>'), 'its value is secret'],
  [motd('content', 'a', { _summary: 'binary', size: 1, sha256: '' }), 'binary'],
  [motd('owner', 'a', 'b'), 'does not spell out owner'],
  [{ ...motd('mode', 'a', 'b'), name: 'motd 2' }, 'comes from a loop'],
])('says why it cannot accept %j', (accepted, why) => {
  expect(() => asRevision(DOCUMENT, accepted)).toThrow(why);
});

it('refuses a value that an anchor shares', () => {
  expect(() => withValue('a: &x 1\nb: *x\n', ['a'], 2)).toThrow('anchor');
});

it('writes any value so that it reads back, in YAML and JSON', () => {
  const value = fc.oneof(fc.string({ unit: 'binary-ascii' }), fc.integer(), fc.array(fc.string()));
  const texts = fc.constantFrom(DOCUMENT, JSON.stringify(parse(DOCUMENT), null, 2));
  const keys = fc.constantFrom('path', 'content', 'mode', 'added');
  fc.assert(
    fc.property(texts, keys, value, (text, key, written) => {
      const edited = withValue(text, ['resources', 0, 'properties', key], written);
      const read = text === DOCUMENT ? parse : JSON.parse;
      expect(read(edited).resources[0].properties[key]).toEqual(written);
    }),
    { seed: 6, numRuns: 60 },
  );
});

it('makes one host’s value its own, and leaves the others as declared', async () => {
  const { api, addHost, push, run, drift, history } = await testFleet();
  const [odd] = [await addHost('odd'), await addHost('plain')];
  await push('base', DOCUMENT);
  await run('apply');
  await odd.write('/etc/motd', 'mine\n');
  await run('check', { target: 'odd' });
  const request = { drift: (await drift())[0].id, as: 'variable' } as const;

  const shown = await api.drift.accept({ ...request, dryRun: true });
  expect((await odd.detail()).variables).toEqual({});
  await expect(api.drift.accept({ ...request, group: 'other' })).rejects.toThrow('changed since');
  await api.drift.accept({ ...request, group: shown.group });
  expect((await odd.detail()).variables).toEqual({ motdContent: 'mine\n' });
  expect((await run('check')).hosts.map(({ status }) => status)).toEqual([
    'compliant',
    'compliant',
  ]);
  expect(await history({ kind: 'accepted' })).toMatchObject([
    { before: 'hello\n', after: 'mine\n' },
  ]);
});
