import type { Json } from '@/lib/engine/json/values';
import type { ReadContext } from '@/lib/engine/resources/builtin';

/** The keys that lead to a value, outermost first. */
export type KeyPath = readonly string[];

/** A parsed file. A null value stands for a key that is not there. */
export interface SettingsFile {
  /** Whether there is a section or a value at `path`. Only formats with dotted keys need it. */
  kindAt?(path: KeyPath): 'section' | 'value' | undefined;
  /** Both values are the same when the file already says what is declared. */
  compare(path: KeyPath, declared: Json): { expected: Json; actual: Json };
  /** The file's text with this one key set. */
  with(path: KeyPath, declared: Json): string;
}

export type OpenSettings = (
  text: string,
  path: string,
  context: ReadContext,
) => SettingsFile | Promise<SettingsFile>;

/** A value for a format that has only text. */
export function textOf(value: Json, path: KeyPath, { multiline = false } = {}): string {
  if (typeof value === 'object') {
    throw new Error(`${path.join('.')} must be text, a number, true or false in this format.`);
  }
  const text = String(value);
  if (text.includes('\0') || (!multiline && /[\r\n]/.test(text))) {
    throw new Error(`${path.join('.')} must be a single line.`);
  }
  return text;
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}
