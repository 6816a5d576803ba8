import { isJsonObject, type Json } from '@/lib/engine/json/values';
import {
  type KeyPath,
  type OpenSettings,
  type SettingsFile,
  textOf,
} from '@/lib/engine/resources/settings/format';
import { Lines } from '@/lib/engine/system/files/lines';

const HEADER = /^\s*\[(.*?)\]\s*([;#].*)?$/;
const PAIR = /^(\s*)([^=]*?)(\s*=[ \t]*)(.*)$/;
const COLON_PAIR = /^(\s*)([^:]*?)(\s*:[ \t]*)(.*)$/;
const VALUE = /^("[^"]*"|'[^']*'|.*?)(\s+[;#].*|\s*)$/;
const BOOLEANS = [
  ['true', 'false'],
  ['yes', 'no'],
  ['on', 'off'],
  ['1', '0'],
] as const;

interface Pair {
  section: string;
  indent: string;
  key: string;
  /** Empty for a key that stands alone, as in my.cnf. */
  separator: string;
  /** All that follows the separator: some dialects have no comments there. */
  raw: string;
  value: string;
  comment: string;
  /** More than one where the value is continued. */
  lines: number[];
}

const fold = (name: string) => name.trim().replace(/\s+/g, ' ').toLowerCase();
const quoteOf = (value: string) => /^(["']).*\1$/.exec(value)?.[1] ?? '';
const unquote = (value: string) => (quoteOf(value) ? value.slice(1, -1) : value);
const wordsFor = (value: string) =>
  BOOLEANS.find((words) => words.some((it) => it === fold(value)));

function splitPair(line: string): Omit<Pair, 'section' | 'lines'> {
  const match = /^[^=:]*:\s/.test(line)
    ? COLON_PAIR.exec(line)
    : (PAIR.exec(line) ?? COLON_PAIR.exec(line));
  const [, indent = '', key = '', separator = '', raw = ''] =
    match ?? /^(\s*)(.*?)()(\s+[;#].*|\s*)$/.exec(line) ?? [];
  const startsWithComment = /^[;#]\s/.test(raw) && /\s$/.test(separator);
  const [, value = '', comment = ''] = VALUE.exec(startsWithComment ? ` ${raw}` : raw) ?? [];
  return { indent, key, separator, raw: raw.trim(), value, comment };
}

function says({ raw, value, separator }: Pair, declared: Json, text: string): boolean {
  if (typeof declared !== 'boolean') return [raw, value, unquote(value)].includes(text);
  const word = separator === '' ? 'true' : fold(unquote(value));
  return wordsFor(word)?.[declared ? 0 : 1] === word;
}

/** Follows the file's habits: its quotes, and its words for true and false. */
function spell(declared: Json, text: string, old: Pair | undefined): string {
  const quote = quoteOf(old?.value ?? '');
  const oldWords = typeof declared === 'boolean' ? wordsFor(unquote(old?.value ?? '')) : undefined;
  const word = oldWords?.[declared ? 0 : 1] ?? text;
  return quoteOf(word) || word.includes(quote) ? word : quote + word + quote;
}

class IniFile implements SettingsFile {
  private readonly pairs: Pair[] = [];
  private readonly headers: { section: string; line: number }[] = [];
  private readonly commented: Pair[] = [];

  constructor(private readonly text: string) {
    let section = '';
    new Lines(text).all.forEach((line, index) => {
      const header = HEADER.exec(line);
      const comment = /^\s*[;#]+ ?(.*)/.exec(line)?.[1];
      if (line.trim() === '' || this.continues(line, index, comment !== undefined)) return;
      if (header) this.headers.push({ section: (section = fold(header[1] ?? '')), line: index });
      else if (comment === undefined)
        this.pairs.push({ ...splitPair(line), section, lines: [index] });
      else if (comment.includes('='))
        this.commented.push({ ...splitPair(comment), section, lines: [index] });
    });
  }

  kindAt(path: KeyPath) {
    const isSection = this.headers.some(({ section }) => section === fold(path[0] ?? ''));
    if (path.length === 1 && isSection) return 'section';
    return path.length <= 2 && this.find(this.pairs, path).length > 0 ? 'value' : undefined;
  }

  compare(path: KeyPath, declared: Json) {
    const texts = this.textsOf(path, declared);
    const found = this.find(this.pairs, path);
    const values = found.map(({ value }) => unquote(value));
    if (Array.isArray(declared)) {
      const fits = (pair: Pair, at: number) => says(pair, declared[at] ?? null, texts[at] ?? '');
      const isRight = found.length === texts.length && found.every(fits);
      return { expected: texts, actual: isRight ? texts : values };
    }
    const [expected = null] = texts;
    const isRight =
      expected !== null &&
      found.length > 0 &&
      found.every((pair) => says(pair, declared, expected));
    if (isRight) return { expected, actual: expected };
    if (found.length === 0 && declared === null && this.kindAt(path) === 'section') {
      return { expected, actual: '(section)' };
    }
    return { expected, actual: values.length > 1 ? values : (values[0] ?? null) };
  }

  with(path: KeyPath, declared: Json): string {
    const lines = new Lines(this.text);
    const found = this.find(this.pairs, path);
    const [old] = found;
    if (declared === null && !old) return this.withoutSection(lines, fold(path[0] ?? ''));
    const siblings = this.pairs.filter(({ section }) => section === sectionOf(path));
    const model = [old, siblings.at(-1), ...this.pairs].find((pair) => pair?.separator);
    const key = ((old ?? siblings.at(-1))?.indent ?? '') + (old?.key ?? path.at(-1) ?? '');
    const values = [declared].flat();
    const written = this.textsOf(path, declared).map((text, at) => {
      const value = spell(values[at] ?? null, text, old);
      return (
        `${key}${model?.separator ?? ' = '}${value}`.trimEnd() +
        (at === 0 ? (old?.comment ?? '') : '')
      );
    });
    lines.remove(found.flatMap((pair) => pair.lines));
    const place = old?.lines[0] ?? this.placeFor(path, siblings, lines);
    lines.insert(place, ...written);
    return lines.toString();
  }

  /** After a backslash, or indented under its key with no key of its own. */
  private continues(line: string, index: number, isComment: boolean): boolean {
    const pair = this.pairs.at(-1);
    if (!pair?.separator || pair.lines.at(-1) !== index - 1 || isComment) return false;
    const isIndented =
      line.search(/\S/) > pair.indent.length && !/^\s*([\w .-]+(=|:\s)|\[)/.test(line);
    if (!/\s\\$/.test(pair.raw) && !isIndented) return false;
    pair.value = pair.raw = `${pair.raw.replace(/\s\\$/, '')} ${line.trim()}`.trim();
    pair.comment = '';
    pair.lines.push(index);
    return true;
  }

  private find(pairs: Pair[], path: KeyPath): Pair[] {
    const [section, key] = [sectionOf(path), fold(path.at(-1) ?? '')];
    return pairs.filter((pair) => pair.section === section && fold(pair.key) === key);
  }

  private textsOf(path: KeyPath, declared: Json): string[] {
    if (path.length > 2 || isJsonObject(declared)) {
      throw new Error(`${path.join('.')}: an INI file has only sections and the keys in them.`);
    }
    if (/[\r\n\0]/.test(path.join('')) || /^\s*([[;#]|$)|=|:\s/.test(path.at(-1) ?? '')) {
      throw new Error(`"${path.join('.')}" cannot be a key in an INI file.`);
    }
    return declared === null ? [] : [declared].flat().map((value) => textOf(value, path).trim());
  }

  /** Under the key's commented-out example if there is one. It adds a missing section. */
  private placeFor(path: KeyPath, siblings: Pair[], lines: Lines): number {
    const header = this.headers.find(({ section }) => section === sectionOf(path));
    const above = this.find(this.commented, path).at(-1) ?? siblings.at(-1);
    const after = above?.lines.at(-1) ?? header?.line;
    if (after !== undefined) return after + 1;
    if (path.length === 1) return this.headers.length > 0 ? 0 : lines.all.length;
    if (lines.all.at(-1)?.trim()) lines.append('');
    lines.append(`[${path[0]}]`);
    return lines.all.length;
  }

  private withoutSection(lines: Lines, name: string): string {
    const headers = this.headers.filter(({ section }) => section === name);
    const pairs = this.pairs.filter(({ section }) => section === name);
    lines.remove([...headers.map(({ line }) => line), ...pairs.flatMap((pair) => pair.lines)]);
    return lines.toString();
  }
}

function sectionOf(path: KeyPath): string {
  return path.length > 1 ? fold(path[0] ?? '') : '';
}

export const open: OpenSettings = (text) => new IniFile(text);
