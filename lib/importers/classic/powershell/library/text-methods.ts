import { CannotEvaluate } from '@/lib/importers/classic/errors';
import { escapePattern } from '@/lib/importers/classic/patterns';
import { toInteger, toPlainText } from '@/lib/importers/classic/powershell/runtime/convert';
import type { Session } from '@/lib/importers/classic/session';
import { listOf, type Value } from '@/lib/importers/classic/values/value';
import { splitRegex } from './regex';

interface Arguments {
  all: Value[];
  text(index: number): string;
  number(index: number): number;
  session: Session;
}

type TextMethod = (text: string, args: Arguments) => Value;

function trim(fromStart: boolean, fromEnd: boolean): TextMethod {
  return (text, { all, session }) => {
    const characters = all
      .flatMap(listOf)
      .map((item) => toPlainText(item, session))
      .join('');
    const goes = (character = '') =>
      characters ? characters.includes(character) : /\s/.test(character);
    let [start, end] = [0, text.length];
    while (fromStart && start < end && goes(text[start])) start++;
    while (fromEnd && start < end && goes(text[end - 1])) end--;
    return text.slice(start, end);
  };
}

/** Unlike the operators, these mind case unless a `StringComparison` says otherwise. */
function search(find: (text: string, sought: string, from?: number) => Value): TextMethod {
  return (text, args) => {
    const ignoresCase = args.all.slice(1).some((option) => /ignorecase/i.test(String(option)));
    const fold = (part: string) => (ignoresCase ? part.toLowerCase() : part);
    const from = typeof args.all[1] === 'number' ? args.number(1) : undefined;
    return find(fold(text), fold(args.text(0)), from);
  };
}

function span(text: string, args: Arguments): [number, number] {
  const start = args.number(0);
  const end = args.all.length > 1 ? start + args.number(1) : text.length;
  if (start >= 0 && start <= end && end <= text.length) return [start, end];
  throw new CannotEvaluate('The position is outside the text.');
}

function pad(method: 'padStart' | 'padEnd'): TextMethod {
  return (text, args) => {
    args.session.budget.spendText(Math.max(0, args.number(0)));
    return text[method](args.number(0), args.text(1) || ' ');
  };
}

/** As in Windows PowerShell, where each character of the separator splits by itself. */
const split: TextMethod = (text, { all, session }) => {
  const [separators = null, ...options] = all;
  const isOption = (item: Value) =>
    typeof item === 'number' || /^(none|removeempty\w+)$/i.test(String(item));
  const given = [...listOf(separators), ...options.filter((item) => !isOption(item))];
  const characters = [...given.map((item) => toPlainText(item, session)).join('')];
  const regex = new RegExp(characters.map(escapePattern).join('|') || '\\s', 'g');
  const limit = options.find((item) => typeof item === 'number') ?? 0;
  const pieces = splitRegex(text, regex, limit, session);
  return options.some((item) => /^removeempty/i.test(String(item)))
    ? pieces.filter(Boolean)
    : pieces;
};

const METHODS = new Map(
  Object.entries<TextMethod>({
    tolower: (text) => text.toLowerCase(),
    tolowerinvariant: (text) => text.toLowerCase(),
    toupper: (text) => text.toUpperCase(),
    toupperinvariant: (text) => text.toUpperCase(),
    trim: trim(true, true),
    trimstart: trim(true, false),
    trimend: trim(false, true),
    contains: search((text, sought) => text.includes(sought)),
    startswith: search((text, sought) => text.startsWith(sought)),
    endswith: search((text, sought) => text.endsWith(sought)),
    equals: search((text, sought) => text === sought),
    indexof: search((text, sought, from) => text.indexOf(sought, from)),
    lastindexof: search((text, sought, from) => text.lastIndexOf(sought, from)),
    substring: (text, args) => text.slice(...span(text, args)),
    remove: (text, args) => text.slice(0, args.number(0)) + text.slice(span(text, args)[1]),
    insert: (text, args) =>
      args.session.budget.join([
        text.slice(0, args.number(0)),
        args.text(1),
        text.slice(args.number(0)),
      ]),
    replace: (text, args) => args.session.budget.join(text.split(args.text(0)), args.text(1)),
    padleft: pad('padStart'),
    padright: pad('padEnd'),
    tochararray: (text, { session }) => {
      session.budget.spend(text.length);
      return [...text];
    },
    split,
  }),
);

/** Undefined for a method that strings do not have here. */
export function callTextMethod(text: string, name: string, all: Value[], session: Session) {
  session.budget.spendText(text.length);
  return METHODS.get(name)?.(text, {
    all,
    session,
    text: (index) => toPlainText(all[index] ?? null, session),
    number: (index) => toInteger(all[index] ?? null),
  });
}
