import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Run } from '@/lib/engine/run/types';
import { messageOf } from '@/lib/engine/text/errors';
import type { Method } from './manifest';
import { findProgram } from './search-folders';

/** A program can depend on files that no fingerprint covers, so nothing is trusted for ever. */
const LONGEST_AGE_MS = 60 * 60 * 1000;

export interface CachedOutput {
  text: string;
  savedAt: number;
}

/** Changes whenever the file does, even if its modification time is put back. */
export function fileSignature(path: string): string | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? `${stats.ino}:${stats.size}:${stats.ctimeMs}` : undefined;
  } catch {
    return undefined;
  }
}

/** Covers a manifest, the program that it names, and any argument that is a file, such as a script. */
export function commandFingerprint(
  manifestPath: string,
  { executable, args = [] }: Method,
  others: string[] = [],
): string {
  const folder = dirname(manifestPath);
  const words = args.flatMap((argument) =>
    typeof argument === 'string' ? argument.split(/\s+/) : [],
  );
  const files = [manifestPath, findProgram(executable, folder) ?? '', ...words, ...others];
  return files.map((file) => fileSignature(resolve(folder, file))).join();
}

function cacheFile({ stateDirectory }: Run, key: string): string {
  return join(stateDirectory, 'cache', `${createHash('sha256').update(key).digest('hex')}.json`);
}

export function readCache(run: Run, key: string, fingerprint: string): CachedOutput | undefined {
  try {
    const entry = JSON.parse(readFileSync(cacheFile(run, key), 'utf8'));
    const age = Date.now() - entry.savedAt;
    const isCurrent = entry.fingerprint === fingerprint && age >= 0 && age < LONGEST_AGE_MS;
    return isCurrent && typeof entry.text === 'string' ? entry : undefined;
  } catch {
    return undefined;
  }
}

/** A cache that cannot be written only costs time. */
export function writeCache(run: Run, key: string, fingerprint: string, text: string): void {
  const file = cacheFile(run, key);
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    const temporary = `${file}.${process.pid}`;
    writeFileSync(temporary, JSON.stringify({ fingerprint, savedAt: Date.now(), text }));
    renameSync(temporary, file);
  } catch (error) {
    run.log('debug', `Cannot write the cache: ${messageOf(error)}`);
  }
}
