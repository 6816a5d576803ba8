import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from './commands.mjs';

const TEST_ONLY = /\.test\.tsx?$|^(testing|fixtures)$/;

/**
 * The files at or under a path of the project, without those that only tests use.
 * @param {string} input
 * @returns {string[]}
 */
export function sourceFiles(input) {
  const full = path.join(ROOT, input);
  if (!existsSync(full) || TEST_ONLY.test(path.basename(input))) return [];
  if (!statSync(full).isDirectory()) return [input];
  return readdirSync(full).flatMap((name) => sourceFiles(path.join(input, name)));
}

/**
 * Changes when any file under these paths is added, removed or edited.
 * @param {string[]} inputs
 */
export function fingerprint(inputs) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(sourceFiles).sort()) {
    hash.update(`${file}\0`).update(readFileSync(path.join(ROOT, file)));
  }
  return hash.digest('hex');
}
