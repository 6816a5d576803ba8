import { stripVTControlCharacters } from 'node:util';

const MAX_LENGTH = 600;

/** What a host said, made fit for an error message: one short line without control characters. */
export function hostText(text: string): string {
  const line = stripVTControlCharacters(text.slice(-8 * MAX_LENGTH))
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  return line.length > MAX_LENGTH ? `…${Array.from(line).slice(-MAX_LENGTH).join('')}` : line;
}

/** A sentence to append to a message, or nothing when the host was silent. */
export function hostSaid(text: string): string {
  // A stack trace would crowd out the error above it.
  const line = hostText(text.replace(/^ {4}at .*$/gm, ''));
  return line && ` The host said: ${line}`;
}
