import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { findCommand } from '@/lib/engine/system/find-command';

type Chunks = AsyncIterable<Buffer>;

/** By their first bytes, since names lie. Node has only gzip. */
const PROGRAMS = { '425a68': 'bzip2', fd377a585a00: 'xz', '28b52ffd': 'zstd' };

async function* throughProgram(program: string, chunks: Chunks, signal: AbortSignal): Chunks {
  const path = findCommand(program);
  if (!path) throw new Error(`it is compressed with ${program}, which is not installed`);
  const child = spawn(path, ['-dc'], { signal, windowsHide: true });
  const closed = once(child, 'close');
  closed.catch(() => {});
  let said = '';
  child.stderr.on('data', (chunk: Buffer) => (said = (said + String(chunk)).slice(0, 500)));
  // If feeding it fails, so does the program, and its message is the better one.
  const fed = new Promise((resolve) => pipeline(Readable.from(chunks), child.stdin, resolve));
  try {
    yield* child.stdout;
    await closed;
    if (child.exitCode !== 0) throw new Error(said.trim().split('\n')[0] || `${program} failed`);
  } finally {
    child.kill();
    await fed;
  }
}

/** `head` is the first bytes of `chunks`. */
export function decompress(head: Buffer, chunks: Chunks, signal: AbortSignal): Chunks {
  const start = head.toString('hex');
  // An error in the source reaches the reader through the last stream.
  if (start.startsWith('1f8b')) return pipeline(Readable.from(chunks), createGunzip(), () => {});
  const program = Object.entries(PROGRAMS).find(([magic]) => start.startsWith(magic))?.[1];
  return program ? throughProgram(program, chunks, signal) : chunks;
}
