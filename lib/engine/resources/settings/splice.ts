import { lineEndingOf } from '@/lib/engine/system/files/lines';

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

/** Where the line's ending starts. */
export function lineEnd(text: string, offset: number): number {
  const length = text.slice(offset).search(/\r*\n/);
  return length < 0 ? text.length : offset + length;
}

export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? '';
}

/** Line feeds in `replacement` become the text's own line endings. */
export function splice(text: string, start: number, end: number, replacement: string): string {
  return text.slice(0, start) + replacement.replaceAll('\n', lineEndingOf(text)) + text.slice(end);
}

export function insertLineAfter(text: string, offset: number, line: string): string {
  const end = lineEnd(text, offset);
  return splice(text, end, end, end === text.length ? `\n${line}\n` : `\n${line}`);
}

export function appendLine(text: string, line: string): string {
  const isOpen = text !== '' && !text.endsWith('\n');
  return splice(text, text.length, text.length, `${isOpen ? '\n' : ''}${line}\n`);
}

/** Removes the lines that the range touches. */
export function removeLines(text: string, start: number, end: number): string {
  const next = text.indexOf('\n', end) + 1 || text.length;
  return splice(text, lineStart(text, start), next, '');
}
