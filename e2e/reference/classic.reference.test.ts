import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { ROOT } from '@/e2e/support/server';
import { importWithCompanions, readSource } from '@/lib/cli/import/sources';
import { validateDocument } from '@/lib/engine/authoring';
import { decodeText } from '@/lib/engine/text/decode';
import { documentText } from '@/lib/importers/classic/document-text';
import type { ClassicImport } from '@/lib/importers/classic/result';

const FOLDER = path.join(ROOT, '../shared/dsc/classic');
/** Holds the scripts of scripts.json, and the files beside them, as OWNER/REPOSITORY/PATH. */
const SCRIPTS = process.env.MOORING_CLASSIC_SCRIPTS;

const listed = (name: string) => JSON.parse(readFileSync(path.join(FOLDER, name), 'utf8'));
const errorsOf = ({ problems }: { problems: { severity: string }[] }) =>
  problems.filter(({ severity }) => severity === 'error');
const importFiles = async (...paths: string[]) =>
  importWithCompanions({ files: await Promise.all(paths.map(readSource)) });

function wingetCount(file: string): number {
  const { properties = {}, resources = [] } = parse(decodeText(readFileSync(file)));
  return [resources, properties.resources ?? [], properties.assertions ?? []].flat().length;
}

it.each(listed('files.json'))('imports $file', async ({ file, kind, instances, nodes }) => {
  const result = await importFiles(path.join(FOLDER, file));
  expect(errorsOf(result)).toEqual([]);
  expect(JSON.stringify([result.documents, result.hosts])).not.toContain('P@ssw0rd');
  if (kind === 'psd1') return expect(result.hosts).toHaveLength(nodes);
  expect(result.documents).toHaveLength(1);
  const [document] = result.documents;
  expect(document!.document.resources).toHaveLength(
    instances ?? wingetCount(path.join(FOLDER, file)),
  );
  expect(errorsOf(validateDocument(documentText(document!)))).toEqual([]);
});

/** Compiling gives names their module's spelling, and values the types of its schema. */
function loosely(value: unknown): unknown {
  if (Array.isArray(value)) return value.length === 1 ? loosely(value[0]) : value.map(loosely);
  if (typeof value !== 'object' || value === null) return String(value).toLowerCase();
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key.toLowerCase(), loosely(item)]),
  );
}

function comparable({ documents }: ClassicImport) {
  const entries = documents.map(({ node, document, settings }) => {
    const resources = document.resources as { type: string; properties: object }[];
    const exact = resources
      .filter(({ type }) => type.startsWith('Mooring'))
      .map(({ properties }) => properties);
    return [node, { settings, exact, all: loosely(document) }];
  });
  return Object.fromEntries(entries);
}

if (SCRIPTS) {
  describe('the public scripts', () => {
    const scripts = listed('scripts.json');
    const inRepository = (repo: string, file: string) => path.join(SCRIPTS, repo, file);

    it('import without error, nine in ten at least', async () => {
      const failed: string[] = [];
      for (const { repo, path: file } of scripts) {
        if (errorsOf(await importFiles(inRepository(repo, file))).length > 0) failed.push(file);
      }
      console.log(`${scripts.length - failed.length} of ${scripts.length} import; not:`, failed);
      expect(failed.length).toBeLessThanOrEqual(scripts.length / 10);
    });

    it.each(scripts.filter(({ pairedMofs }) => pairedMofs))(
      'agree with the MOF files of $path',
      async (script) => {
        const compiled = await importFiles(
          ...script.pairedMofs.map((file) => inRepository(script.repo, file)),
        );
        expect(comparable(await importFiles(inRepository(script.repo, script.path)))).toEqual(
          comparable(compiled),
        );
      },
    );
  });
}
