import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { documentText } from './document-text';
import { importClassic } from './import-classic';
import { importText } from './testing/import-text';

const FOLDER = new URL('./fixtures/', import.meta.url);
const FIXTURES = readdirSync(FOLDER).map((name) => [
  name,
  readFileSync(new URL(name, FOLDER), 'utf8'),
]);
const DATA = { 'shop.psd1': readFileSync(new URL('shop.psd1', FOLDER), 'utf8') };

it.each(FIXTURES)(
  'gives a result or a problem with a line, however %s is damaged',
  (name, text) => {
    const scraps = fc.constantFrom(
      ...'\'"`${}[]()@#|;,.:=-\\\n',
      '',
      '__proto__',
      'constructor',
      '$(',
      'end',
      '0x',
      '09',
    );
    const edit = fc.tuple(fc.nat(text.length), fc.nat(12), scraps);
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const damaged = edits.reduce(
        (last, [at, cut, scrap]) => last.slice(0, at) + scrap + last.slice(at + cut),
        text,
      );
      const { problems, documents, hosts } = importText(
        name,
        damaged,
        name === 'shop.ps1' ? { with: DATA } : {},
      );
      expect(problems.length + documents.length + hosts.length).toBeGreaterThan(0);
      for (const { line, message } of problems) {
        expect(line).toBeGreaterThanOrEqual(1);
        expect(message).not.toMatch(/undefined|\[object/);
      }
    });
    fc.assert(property, { seed: 8, numRuns: 100 });
  },
);

it.each(FIXTURES)(
  'knows %s by its content, and writes it as YAML that reads back',
  (name, text) => {
    const options = { with: name === 'shop.ps1' ? DATA : {} };
    const [named, unnamed] = [
      importText(name, text, options),
      importText('pasted.txt', text, options),
    ];
    expect(unnamed.errors).toEqual([]);
    expect(unnamed.document).toEqual(named.document);
    for (const document of named.documents)
      expect(parse(documentText(document))).toEqual(document.document);
  },
);

it.each([
  ['a.ps1', ' \n', 'The file is empty.'],
  ['a.mof', 'MZ\0\0\u0001', 'The file is not text.'],
  ['notes.txt', 'hello', 'No DSC was found in this file.'],
  ['a.ps1', 'Write-Host hello', 'The script has no Configuration block'],
])('says what is wrong with %s holding %j', (name, text, message) => {
  expect(importText(name, text).errors).toEqual([expect.stringContaining(`1: ${message}`)]);
});

it('imports the other files when one cannot be read', () => {
  const { problems, hosts } = importText('bad.mof', 'instance of', { with: DATA });
  expect(problems.map(({ file }) => file)).toEqual(['bad.mof']);
  expect(hosts.map(({ name }) => name)).toEqual(['web-1', 'db-1']);
});

it('says so when it has to assume a code page', () => {
  const bytes = Buffer.from("@{ AllNodes = @(\n@{ NodeName = 'a'; Town = 'Köln' }) }", 'latin1');
  const { hosts, problems } = importClassic({ files: [{ name: 'a.psd1', bytes }] });
  expect(hosts[0]!.variables).toEqual({ Town: 'Köln' });
  expect(problems).toMatchObject([
    { line: 2, severity: 'warning', message: expect.stringContaining('Windows-1252') },
  ]);
});
