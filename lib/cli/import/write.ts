import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '@/lib/engine/text/errors';
import { distinctNames, documentText } from '@/lib/importers/classic/document-text';
import type { ImportedDocument } from '@/lib/importers/classic/result';

/** A node's name comes from the imported file, and must not choose the folder. */
const fileNameOf = (name: string) =>
  name
    .replace(/[^\p{L}\p{N}_.-]+/gu, '_')
    .replace(/^[.-]+/, '')
    .slice(0, 80) || 'node';

/** Writes `NODE.dsc.yaml` for each document. It replaces nothing that may have been edited since. */
export async function writeDocuments(
  documents: ImportedDocument[],
  folder: string,
): Promise<string[]> {
  const names = distinctNames(documents.map(({ node }) => fileNameOf(node)));
  const files = documents.map((document, index) => {
    return { path: join(folder, `${names[index]}.dsc.yaml`), text: documentText(document) };
  });
  for (const { path, text } of files) {
    const existing = await readFile(path, 'utf8').catch(() => text);
    if (existing !== text) {
      throw new Error(
        `${path} exists and differs, so nothing was written. Remove it, or name another folder.`,
      );
    }
  }
  try {
    await mkdir(folder, { recursive: true });
    for (const { path, text } of files) await writeFile(path, text);
  } catch (error) {
    throw new Error(`Cannot write to ${folder}: ${messageOf(error)}.`, { cause: error });
  }
  return files.map(({ path }) => path);
}
