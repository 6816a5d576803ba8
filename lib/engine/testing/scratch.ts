import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder that is removed after the test. */
export function scratch() {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'mooring-engine-')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  const path = (name: string) => join(folder, name);
  return {
    folder,
    path,
    /** Anything but text or bytes is written as JSON. */
    write(name: string, content: unknown, mode = 0o644) {
      const isRaw = typeof content === 'string' || content instanceof Uint8Array;
      fs.mkdirSync(dirname(path(name)), { recursive: true });
      fs.writeFileSync(path(name), isRaw ? content : JSON.stringify(content), { mode });
      return path(name);
    },
    read: (name: string) => fs.readFileSync(path(name), 'utf8'),
    has: (name: string) => fs.existsSync(path(name)),
  };
}
