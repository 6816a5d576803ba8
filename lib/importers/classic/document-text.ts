import { stringify } from 'yaml';
import type { ImportedDocument } from './result';

/** A document as YAML that people will go on to edit. */
export function documentText({ document }: Pick<ImportedDocument, 'document'>): string {
  // With 1.1 in mind, `yes` and `0644` stay text for every reader.
  return stringify(document, { lineWidth: 0, aliasDuplicateObjects: false, compat: 'yaml-1.1' });
}

/** The line on which each instance starts, in a text from `documentText`. */
export function instanceLines(text: string): number[] {
  const lines = text.split('\n');
  const start = lines.indexOf('resources:');
  return lines.flatMap((line, index) =>
    index > start && line.startsWith('  - ') ? index + 1 : [],
  );
}

/** The names, with a number after any that repeats another when letter case is ignored. */
export function distinctNames(names: string[]): string[] {
  const taken = new Set<string>();
  return names.map((base) => {
    let name = base;
    for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${base}-${number}`;
    taken.add(name.toLowerCase());
    return name;
  });
}
