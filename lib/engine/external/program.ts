import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Located } from './manifest';
import { findProgram } from './search-folders';

/** The most that Linux reads of a `#!` line. */
const INTERPRETER_LINE_BYTES = 256;

/** The system takes the carriage return for part of the interpreter's name, and reports it missing. */
function isScriptWithCrlf(path: string): boolean {
  if (process.platform === 'win32') return false;
  let descriptor: number | undefined;
  try {
    const start = Buffer.alloc(INTERPRETER_LINE_BYTES);
    descriptor = openSync(path, 'r');
    readSync(descriptor, start);
    return /^#![^\n]*\r\n/.test(start.toString('latin1'));
  } catch {
    // A program may be run without being readable.
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The file to run for a manifest's `executable`. It throws with what stands in the way. */
export function programFor(executable: string, owner: Located<{ type: string }>): string {
  const folder = dirname(owner.path);
  const found = findProgram(executable, folder);
  const fault = (problem: string) =>
    new Error(`${owner.manifest.type} needs ${found ?? executable}, which ${problem}.`);
  if (found !== undefined) {
    if (isScriptWithCrlf(found)) throw fault('has Windows line endings. Save it with LF endings');
    return found;
  }
  // A host without Node still has the runtime that the engine brought.
  if (executable === 'node') return process.execPath;
  const beside = resolve(folder, executable);
  if (statSync(beside, { throwIfNoEntry: false })?.isFile()) {
    throw fault(`is not executable. Run chmod +x on ${beside}`);
  }
  throw fault(`is no executable file on PATH or in ${folder}`);
}
