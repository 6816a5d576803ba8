import { Ajv2020 } from 'ajv/dist/2020.js';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { manifest, prints, sh, STORED } from '@/lib/engine/external/testing/resources';
import { useBuiltEngine } from '@/lib/engine/testing/built-engine';
import { documentText, echo, file, instance } from '@/lib/engine/testing/documents';
import { scratch } from '@/lib/engine/testing/scratch';
import { encodeText } from '@/lib/engine/text/decode';

const engine = useBuiltEngine();
const inline = (document: object) => ['-i', documentText(document)];

describe('config', () => {
  it('tests, previews and sets, in the shapes that `schema` describes', async () => {
    const files = scratch();
    const document = inline([file('f', { path: files.write('f', 'old'), content: 'new' })]);
    const tested = await engine.run(['config', 'test', ...document]);
    expect([tested.code, tested.json().results[0].result]).toMatchObject([
      0,
      { inDesiredState: false, differingProperties: ['content'] },
    ]);
    const previewed = await engine.run(['config', 'set', '--dry-run', '-o', 'yaml', ...document]);
    expect(parse(previewed.stdout)).toMatchObject({
      executionInformation: { executionType: 'whatIf' },
      results: [{ result: { afterState: { content: 'new' } } }],
    });
    expect(files.read('f')).toBe('old');
    const set = await engine.run(['config', 'set', ...document]);
    expect(files.read('f')).toBe('new');
    const schema = (await engine.run(['schema', '-t', 'configuration-set-result'])).json();
    expect(new Ajv2020({ strict: false }).validate(schema, set.json())).toBe(true);
  });

  it('takes parameters from a file and inline, a Windows document from stdin, and gives outputs', async () => {
    const text = documentText({
      parameters: { a: { type: 'string' }, b: { type: 'string' } },
      resources: [],
      outputs: {
        both: { type: 'string', value: "[concat(parameters('a'), parameters('b'), '€')]" },
        hidden: { type: 'secureString', value: 'x' },
      },
    });
    const parameters = scratch().write(
      'p.yaml',
      'parameters: { a: { value: file }, b: { value: file } }',
    );
    const input = encodeText({
      text: text.replaceAll('\n', '\r\n'),
      encoding: 'windows-1252',
      hasBom: false,
    });
    const { json } = await engine.run(
      ['config', '-f', parameters, '-p', '{"parameters":{"b":"inline"}}', 'get', '-f', '-'],
      { input },
    );
    expect(json().outputs).toEqual({ both: 'fileinline€' });
  });

  it('prints the results it has when an instance fails', async () => {
    const { code, json, stderr } = await engine.run([
      'config',
      'get',
      ...inline([echo('bad', '[div(1, 0)]'), echo('good', 1)]),
    ]);
    expect([code, json()]).toMatchObject([
      2,
      { hadErrors: true, results: [{ name: 'good' }], messages: [{ name: 'bad', level: 'error' }] },
    ]);
    expect(stderr).toBe(
      'ERROR Microsoft.DSC.Debug/Echo "bad": input:8:9: div(): it cannot divide by zero.\n',
    );
  });

  it('validates without running anything', async () => {
    const files = scratch();
    const script = instance('Mooring/Script', 's', { testScript: `touch ${files.path('ran')}` });
    expect((await engine.run(['config', 'validate', ...inline([script])])).json()).toEqual({
      valid: true,
      reason: null,
      problems: [],
    });
    const { code, json } = await engine.run([
      'config',
      'validate',
      ...inline([script, file('f', {})]),
    ]);
    expect([code, json().problems, files.has('ran')]).toMatchObject([
      2,
      [{ instance: 'f', line: 14 }],
      false,
    ]);
  });

  it('ends the program under way at Ctrl-C', async () => {
    const files = scratch();
    const testScript = `echo $$ >${files.path('new')}; mv ${files.path('new')} ${files.path('pid')}; exec sleep 600`;
    const { child, ended } = engine.start([
      'config',
      'test',
      ...inline([instance('Mooring/Script', 's', { testScript })]),
    ]);
    await expect.poll(() => files.has('pid'), { timeout: 30_000 }).toBe(true);
    child.kill('SIGINT');
    expect((await ended).code).toBe(6);
    expect(() => process.kill(Number(files.read('pid')), 0)).toThrow('ESRCH');
  });
});

it.each([
  [['config', 'get'], 1, 'Give --file'],
  [['config', 'get', '-i', 'package.json'], 4, 'Give it with --file'],
  [['resource', 'set', '-r', 'Microsoft/OSInfo', '-i', ' '], 4, 'input is empty'],
  [['resource', 'list', '-a', 'No/Such*'], 0, 'No adapter matches No/Such*'],
  [['config', 'tset'], 2, 'Did you mean "test"?'],
  [['config', 'get', '--fiel', 'x'], 2, 'Did you mean "--file"?'],
  [['config', 'get', '-i', 'resources: []'], 2, '"$schema" is required'],
  [['config', 'get', '-f', '/dev/zero'], 4, 'MOORING_LIMIT_DOCUMENT_BYTES'],
  [['config', '-p', 'parameters: { x: 1 }', 'get', ...inline([])], 4, 'no parameter "x"'],
  [['resource', 'get', '-r', 'Mooring/Flie'], 7, 'Did you mean "Mooring/File"?'],
  [
    ['-t', 'json', 'resource', 'get', '-r', 'Mooring/File', '-i', 'pth: /x'],
    2,
    '"level":"ERROR","fields":{"message":"input:1:1: Unknown property',
  ],
])('%j exits with %i', async (args, exitCode, message) => {
  expect(await engine.run(args)).toMatchObject({
    code: exitCode,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

describe('resource', () => {
  function installed(fields: object) {
    const files = scratch();
    files.write('thing.dsc.resource.json', manifest('Test/Thing', { ...STORED, ...fields }));
    files.write('now', { size: 1 });
    const run = (...args: string[]) =>
      engine.run(args, { env: { DSC_RESOURCE_PATH: files.folder } });
    return {
      ...files,
      run,
      on: (operation: string, ...args: string[]) =>
        run('resource', operation, '-r', 'Test/Thing', ...args),
    };
  }

  it('sets without a test, and deletes only for real', async () => {
    const thing = installed({ delete: sh('rm now') });
    expect((await thing.on('set', '-i', 'size: 1')).json()).toEqual({
      beforeState: { size: 1 },
      afterState: { size: 1 },
      changedProperties: [],
    });
    expect(thing.read('calls')).toBe('get\nset\nget\n');
    await thing.on('set', '-w', '-i', '_exist: false');
    await thing.on('delete', '-w', '-i', 'size: 1');
    expect(thing.has('now')).toBe(true);
    expect(await thing.on('delete', '-i', 'size: 1')).toMatchObject({ code: 0, stdout: '' });
    expect(thing.has('now')).toBe(false);
  });

  it('exports a document, filtered by the engine', async () => {
    const found = [{ word: '[Alpha]', _name: 'first' }, { word: 'beta' }];
    const thing = installed({ export: sh(prints(...found), { supportsFiltering: false }) });
    expect((await thing.on('export')).json().resources).toMatchObject([
      { type: 'Test/Thing', name: 'first', properties: { word: '[[Alpha]' } },
      { name: 'Thing-1', properties: { word: 'beta' } },
    ]);
    const filtered = await thing.run(
      'config',
      'export',
      ...inline([instance('Test/Thing', 't', { word: 'B*A' })]),
    );
    expect(filtered.json().resources).toMatchObject([{ properties: { word: 'beta' } }]);
    expect((await thing.on('get', '--all')).lines()).toEqual(
      found.map((actualState) => ({ actualState })),
    );
  });

  it('lists by pattern, with capabilities in order', async () => {
    const thing = installed({ delete: sh('', { args: [{ whatIfArg: '-w' }] }), whatIf: sh('') });
    expect((await thing.run('resource', 'list', 'test/*')).lines()).toMatchObject([
      {
        type: 'Test/Thing',
        kind: 'resource',
        capabilities: ['get', 'set', 'setWhatIf', 'delete', 'deleteWhatIf'],
        implementedAs: null,
      },
    ]);
    expect((await thing.run('resource', 'list', '-o', 'table-no-truncate')).stdout).toMatch(
      /^Mooring\/File +resource +1\./m,
    );
  });

  it('reads a document through an import extension', async () => {
    const thing = installed({});
    const method = sh('cat "$1"', {
      args: [{ fileArg: '' }],
      fileExtensions: ['boxed'],
      output: '[json(stdout()).inside]',
    });
    thing.write('x.dsc.extension.json', {
      $schema: 'any',
      type: 'Test/Unbox',
      version: '1.0.0',
      import: method,
    });
    const boxed = thing.write('doc.boxed', { inside: documentText([echo('e', 1)]) });
    expect((await thing.run('config', 'get', '-f', boxed)).json().results).toMatchObject([
      { name: 'e' },
    ]);
  });
});

it('lists functions', async () => {
  const { lines } = await engine.run(['function', 'list', 'cidr*']);
  expect(lines()).toMatchObject([
    { name: 'cidrHost', category: ['cidr'], minArgs: 2 },
    { name: 'cidrSubnet', maxArgs: 3 },
  ]);
});
