import { Ajv } from 'ajv';
import { describe, expect, it } from 'vitest';
import { after, documentText, echo, file, group, instance } from '@/lib/engine/testing/documents';
import {
  builtinDefinitions,
  documentSchema,
  resolveDocument,
  validateDocument,
  type ValidationOptions,
} from './index';

const problemsIn = (document: object, options?: ValidationOptions) =>
  validateDocument(documentText(document), options).problems.map(
    ({ severity, message }) => `${severity}: ${message}`,
  );

describe('validateDocument', () => {
  it('gives the line, column, instance and property of every problem at once', () => {
    const { problems } = validateDocument(`$schema: any
resources:
- name: motd
  type: Mooring/File
  properties:
    path: /etc/motd
    contnet: hello
    _exist: "no"
- name: web
  type: Mooring/Servcie
- name: custom
  type: Acme/Widget
`);
    expect(problems).toMatchObject([
      {
        severity: 'error',
        line: 7,
        column: 5,
        instance: 'motd',
        property: 'contnet',
        message: expect.stringContaining('"content"?'),
      },
      { severity: 'error', line: 8, column: 5, property: '_exist' },
      {
        severity: 'error',
        line: 10,
        instance: 'web',
        message: expect.stringContaining('"Mooring/Service"?'),
      },
      { severity: 'warning', line: 12, instance: 'custom' },
    ]);
  });

  it.each(['', 'just text', '[1]', 'a: [', 'resources: []'])('has an error for %j', (text) => {
    expect(validateDocument(text).problems).toMatchObject([{ severity: 'error', line: 1 }]);
  });

  it('lists parameters, and instances with their groups and dependencies', () => {
    const first = group('g', [echo('[string(copyIndex())]', 1, { copy: { name: 'c', count: 2 } })]);
    const parameters = {
      port: { type: 'int', defaultValue: 80, description: 'Port.' },
      key: { type: 'secureString' },
    };
    const validation = validateDocument(
      documentText({ parameters, resources: [echo('last', 1, after(first)), first] }),
    );
    expect(validation.parameters).toEqual([
      { name: 'port', type: 'int', required: false, description: 'Port.', defaultValue: 80 },
      { name: 'key', type: 'secureString', required: true },
    ]);
    expect(validation.instances).toMatchObject([
      { name: 'g', parents: [] },
      { name: '0', parents: ['g'] },
      { name: '1', parents: ['g'] },
      { name: 'last', dependsOn: [{ type: 'Microsoft.DSC/Group', name: 'g' }] },
    ]);
  });

  it('accepts what only a host can know, and reads nothing here', () => {
    const looped = file(
      "[parameters('names')[copyIndex()]]",
      { path: "[envvar('PATH')]", _exist: "[empty(secret('X'))]" },
      { copy: { name: 'c', count: "[length(parameters('names'))]" } },
    );
    const guarded = echo('guarded', '[first(createArray())]', {
      condition: "[equals(context().os.family, 'Linux')]",
      ...after(file('some', {})),
    });
    const document = { parameters: { names: { type: 'array' } }, resources: [looped, guarded] };
    expect(problemsIn(document)).toEqual([]);
    expect(JSON.stringify(resolveDocument(documentText(document)).document)).toContain(
      "envvar('PATH')",
    );
  });

  it('finds faults behind an unknown value, once each', () => {
    expect(
      problemsIn([
        echo('a', "[concat(envvar('X'), lenght('a'))]"),
        echo('b', "[parameters('nope')]"),
        echo('c', "[reference(resourceId('A/B', 'zzz'))]"),
      ]),
    ).toEqual([
      'error: Unknown function lenght(). Did you mean "length"?',
      'error: parameters(): the document has no parameter "nope".',
      'error: reference(): The document has no A/B "zzz".',
    ]);
  });

  it('reports missing and mistyped values only when given a host', () => {
    const document = {
      parameters: { a: { type: 'int' }, b: { type: 'int' }, unused: { type: 'int' } },
      resources: [echo('e', "[add(parameters('a'), parameters('b'))]")],
    };
    expect(problemsIn(document)).toEqual([]);
    expect(problemsIn(document, { parameters: { b: 'many' } })).toEqual([
      'error: The parameter "a" was given no value and has no default.',
      'error: The parameter "b" must be an integer, not a string.',
    ]);
  });

  it('warns of a password typed in clear, without repeating it', () => {
    const properties = {
      login: { password: 'hunter2' },
      token: "[secret('T')]",
      PermitEmptyPassword: 'no',
    };
    const warnings = problemsIn([echo('e', properties)]);
    expect(warnings).toEqual([expect.stringMatching(/^warning: "password" looks like a secret/)]);
    expect(warnings.join()).not.toContain('hunter2');
  });
});

it('resolves a document for one host, without its secrets', () => {
  const document = {
    parameters: {
      port: { type: 'int' },
      key: { type: 'secureString', defaultValue: 'fallback-key' },
    },
    resources: [
      echo('port', "[add(parameters('port'), 1)]"),
      echo('key', "[base64(parameters('key'))]"),
      echo('off', 1, { condition: '[false()]' }),
    ],
  };
  const resolved = resolveDocument(documentText(document), { parameters: { port: 80 } }).document;
  expect(resolved.resources).toEqual([echo('port', 81), echo('key', '<secureValue>')]);
  expect(JSON.stringify(resolved)).not.toContain('fallback-key');
});

describe("the editor's schema", () => {
  const accepts = new Ajv({ strict: false }).compile(documentSchema());
  const fits = (resources: object[]) => accepts(JSON.parse(documentText(resources)));

  it('and the validator accept the example of every built-in', () => {
    const examples = builtinDefinitions().map(({ type, example }) =>
      instance(type, 'example', example),
    );
    expect(fits(examples)).toBe(true);
    expect(problemsIn(examples).filter((problem) => problem.startsWith('error'))).toEqual([]);
  });

  it('takes an expression for any value, and finds a typo inside a group', () => {
    expect(fits([file('f', { path: '/x', _exist: "[parameters('on')]" })])).toBe(true);
    expect(fits([group('g', [file('f', { path: '/x', contnet: '' })])])).toBe(false);
  });
});
