import type { Json } from '@/lib/engine/json/values';
import { type KeyPath, type SettingsFile, textOf } from '@/lib/engine/resources/settings/format';
import { appendLine, removeLines, splice } from '@/lib/engine/resources/settings/splice';

/** Quoted parts, which may span lines, or else the rest of the line up to a comment. */
const QUOTED = /(?:'[^']*'|"(?:[^"\\]|\\[^])*"|\\')+(?=[ \t]*(?:#|$))/;
const ASSIGNMENT = new RegExp(
  `^([ \\t]*(?:export[ \\t]+)?([\\w.-]+)[ \\t]*=(?:[ \\t]+(?=[^\\s#]))?)(${QUOTED.source}|.*?(?=[ \\t]+#|[ \\t]*$))`,
  'gm',
);
const QUOTED_PART = /'([^']*)'|"((?:[^"\\]|\\[^])*)"|\\(')/g;
const NEEDS_NO_QUOTES = /^[\w@%+=:,./-]*$/;

interface Assignment {
  name: string;
  value: string;
  /** The range of the value as it is written. */
  start: number;
  end: number;
}

function unquote(written: string): string {
  if (QUOTED.exec(written)?.[0] !== written) return written;
  return written
    .replaceAll('\r\n', '\n')
    .replace(QUOTED_PART, (_all, single?: string, double?: string, apostrophe = '') => {
      return single ?? double?.replace(/\\([\\"$`])/g, '$1') ?? String(apostrophe);
    });
}

/** A shell that reads the file gets the value back and expands nothing in it. */
function quote(value: string, oldStart: string): string {
  const isPlainInQuotes = !/[\\"$`]/.test(value);
  if (oldStart !== '"' && oldStart !== "'" && NEEDS_NO_QUOTES.test(value)) return value;
  if (!value.includes("'") && (oldStart === "'" || !isPlainInQuotes)) return `'${value}'`;
  return `"${value.replace(/[\\"$`]/g, '\\$&')}"`;
}

function assignmentsIn(text: string): Assignment[] {
  return [...text.matchAll(ASSIGNMENT)].map((match) => {
    const [all, prefix = '', name = '', written = ''] = match;
    const [start, end] = [match.index + prefix.length, match.index + all.length];
    return { name, value: unquote(written), start, end };
  });
}

function declaredText(path: KeyPath, declared: Json): string | null {
  if (path.length > 1 || !/^[A-Za-z_][\w.-]*$/.test(path[0] ?? '')) {
    throw new Error(`"${path.join('.')}" cannot be the name of a variable.`);
  }
  return declared === null ? null : textOf(declared, path, { multiline: true });
}

/** Where a name is assigned twice, the last one counts. */
export function open(text: string): SettingsFile {
  const assignments = assignmentsIn(text);
  const named = ([name]: KeyPath) => assignments.filter((it) => it.name === name);
  return {
    compare: (path, declared) => ({
      expected: declaredText(path, declared),
      actual: named(path).at(-1)?.value ?? null,
    }),

    with(path, declared) {
      const value = declaredText(path, declared);
      if (value === null) {
        return named(path).reduceRight(
          (rest, { start, end }) => removeLines(rest, start, end),
          text,
        );
      }
      const old = named(path).at(-1);
      if (old) return splice(text, old.start, old.end, quote(value, text.charAt(old.start)));
      const prefix = /^export[ \t]+\w+=/m.test(text) && !/^\w+=/m.test(text) ? 'export ' : '';
      return appendLine(text, `${prefix}${path[0]}=${quote(value, '')}`);
    },
  };
}
