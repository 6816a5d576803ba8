import { writeSync } from 'node:fs';
import { codeOf } from '@/lib/engine/text/errors';

const RETRY_MS = 2;

/** Repeats a read or write until a descriptor that another process made non-blocking accepts it. */
export function untilReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      // Windows reports the end of a pipe as an error.
      if (codeOf(error) === 'EOF') return 0;
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

/**
 * Writes without `process.stdout`, which is slow to load and loses output at exit.
 * Gives false when nobody is reading any more.
 */
export function writeAll(descriptor: number, text: string): boolean {
  const bytes = Buffer.from(text);
  try {
    for (let done = 0; done < bytes.length;) {
      const written = untilReady(() => writeSync(descriptor, bytes, done));
      if (written === 0) return false;
      done += written;
    }
    return true;
  } catch (error) {
    if (['EPIPE', 'ECONNRESET', 'EIO'].includes(codeOf(error) ?? '')) return false;
    throw error;
  }
}
