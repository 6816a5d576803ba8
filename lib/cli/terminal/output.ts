import type { OutputOptions } from '@/lib/cli/commands/options';
import { safeJson, safeLines } from './safe-text';

/** The result of a command. Others' text must have been through `safeText`. */
export function printLines(lines: string[]): void {
  if (lines.length > 0) process.stdout.write(`${lines.join('\n')}\n`);
}

export function printJson(value: unknown): void {
  printLines([safeJson(value, process.stdout.isTTY ? 2 : undefined)]);
}

/** Exactly as it is for a file or a pipe, and made safe for a terminal. */
export function printDocument(text: string): void {
  if (process.stdout.isTTY) printLines(safeLines(text));
  else process.stdout.write(text);
}

/** Whatever is not the result goes to standard error, so that a pipe gets the result alone. */
export function printNote(text: string): void {
  process.stderr.write(`${text}\n`);
}

export function printResult<Value>(
  { outputFormat }: OutputOptions,
  value: Value,
  asText: (value: Value) => string[],
): void {
  if (outputFormat === 'json') printJson(value);
  else printLines(asText(value));
}
