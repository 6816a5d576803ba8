import { expect } from 'vitest';
import { documentText } from '@/lib/importers/classic/document-text';
import { type ClassicImportRequest, importClassic } from '@/lib/importers/classic/import-classic';
import { validateDocument } from '@/lib/engine/authoring';

type Options = Omit<ClassicImportRequest, 'files'> & { with?: Record<string, string> };

export const sourceFile = (name: string, text: string) => ({ name, bytes: Buffer.from(text) });

/** Imports one text, with shortcuts to what most tests look at. */
export function importText(name: string, text: string, options: Options = {}) {
  const others = Object.entries(options.with ?? {}).map((entry) => sourceFile(...entry));
  const result = importClassic({ ...options, files: [sourceFile(name, text), ...others] });
  // As the command prints it, and without types to fight in tests.
  const documents = JSON.parse(JSON.stringify(result.documents));
  const messages = (severity: string) =>
    result.problems
      .filter((problem) => problem.severity === severity)
      .map(({ line, message }) => `${line}: ${message}`);
  return {
    ...result,
    documents,
    document: documents[0]?.document,
    resources: documents[0]?.document.resources ?? [],
    errors: messages('error'),
    warnings: messages('warning'),
  };
}

/** Imports a text that must give no error, and documents that the engine accepts. */
export function importCleanly(name: string, text: string, options?: Options) {
  const result = importText(name, text, options);
  expect(result.errors).toEqual([]);
  for (const document of result.documents) {
    const { problems } = validateDocument(documentText(document));
    expect(problems.filter(({ severity }) => severity === 'error')).toEqual([]);
  }
  return result;
}

/** The body starts on line 2. */
export const configuration = (body: string) => `Configuration Test {\n${body}\n}`;

export const names = (resources: { name: string }[]) => resources.map(({ name }) => name);
