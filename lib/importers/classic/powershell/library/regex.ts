import { CannotEvaluate } from '@/lib/importers/classic/errors';
import type { Session } from '@/lib/importers/classic/session';

const ESCAPES: Record<string, string> = {
  '\\A': '(?<![^])',
  '\\z': '(?![^])',
  '\\Z': '(?=\\n?(?![^]))',
};

/** A .NET regular expression as JavaScript's. Run it through `budget.matching`. */
export function compileRegex(pattern: string, caseSensitive: boolean, flags = ''): RegExp {
  const [prefix = '', options = ''] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
  const source = pattern
    .slice(prefix.length)
    .replace(/\\[^]/g, (escape) => ESCAPES[escape] ?? escape);
  const unicode = /\\p\{/i.test(source) ? 'u' : '';
  const all = new Set(flags + options + unicode + (caseSensitive ? '' : 'i'));
  try {
    return new RegExp(source, [...all].join(''));
  } catch {
    throw new CannotEvaluate(`The regular expression ${pattern} is not understood. Simplify it.`);
  }
}

export function replaceRegex(text: string, regex: RegExp, template: string, session: Session) {
  const { budget } = session;
  const pieces: string[] = [];
  let end = 0;
  budget.spendText(text.length);
  for (const match of budget.matching(() => [...text.matchAll(regex)])) {
    const expand = (token: string, name: string) => {
      const key = name.replace(/[{}]/g, '');
      if (key === '$') return '$';
      if (key === '&') return match[0];
      if (/^\d+$/.test(key)) return Number(key) < match.length ? (match[Number(key)] ?? '') : token;
      return match.groups && key in match.groups ? (match.groups[key] ?? '') : token;
    };
    const replacement = template.replace(/\$(\d+|\{\w+\}|[$&])/g, expand);
    budget.spendText(replacement.length + 1);
    pieces.push(text.slice(end, match.index), replacement);
    end = match.index + match[0].length;
  }
  return budget.join([...pieces, text.slice(end)]);
}

/** With a `limit`, the last piece keeps the rest of the text. Captured separators are kept. */
export function splitRegex(text: string, regex: RegExp, limit: number, session: Session): string[] {
  const pieces: string[] = [];
  let end = 0;
  session.budget.spendText(text.length);
  const matches = session.budget.matching(() => [...text.matchAll(regex)]);
  session.budget.spend(matches.length);
  for (const match of limit > 0 ? matches.slice(0, limit - 1) : matches) {
    pieces.push(
      text.slice(end, match.index),
      ...match.slice(1).filter((part) => part !== undefined),
    );
    end = match.index + match[0].length;
  }
  return [...pieces, text.slice(end)];
}
