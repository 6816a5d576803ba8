import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const ENGINE_FILE = join(import.meta.dirname, '../../dist/engine.cjs');

/** Leaves the built engine and its code cache where a worker would, in a host's file system. */
export function installEngine(root: string): void {
  const folder = join(root, 'var/lib/mooring');
  const engine = readFileSync(ENGINE_FILE);
  const hash = createHash('sha256').update(engine).digest('hex');
  const file = join(folder, `engine-${hash.slice(0, 16)}.cjs`);
  mkdirSync(join(folder, 'state'), { recursive: true, mode: 0o700 });
  writeFileSync(file, engine, { mode: 0o500 });
  if (!existsSync(`${ENGINE_FILE}.cache`)) return;
  writeFileSync(`${file}.cache`, readFileSync(`${ENGINE_FILE}.cache`), { mode: 0o600 });
}
