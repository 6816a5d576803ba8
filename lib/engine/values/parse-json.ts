import { numberFrom, objectFrom, type Value } from './value';

export class JsonError extends Error {
  constructor(
    message: string,
    readonly offset: number,
    readonly reason: 'syntax' | 'depth' | 'duplicate' = 'syntax',
  ) {
    super(message);
  }
}

/** For each array and object, where each of its members starts. */
export type MemberOffsets = Map<Value, Map<string | number, number>>;

export interface JsonOptions {
  maxDepth: number;
  /** Whether the object under a key may repeat keys, of which the last wins. By default all may. */
  mayRepeatKeys?(parentKey: string | undefined): boolean;
  /** Filled in when given. */
  offsets?: MemberOffsets;
}

const SPACE = /[ \t\r\n]*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;
const NEEDS_DECODING = /[\\\x00-\x1f]/;
const WORDS = [true, false, null];

/** Unlike `JSON.parse`, it keeps numbers exact and keys in order, and knows where things are. */
class JsonParser {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly options: JsonOptions,
  ) {}

  /** Skips white space and gives the next character, or '' at the end. */
  peek(): string {
    SPACE.lastIndex = this.at;
    SPACE.test(this.text);
    this.at = SPACE.lastIndex;
    return this.text.charAt(this.at);
  }

  expected(what: string): JsonError {
    const ending = this.at < this.text.length ? '' : ', but the text ends';
    return new JsonError(`Expected ${what}${ending}.`, this.at);
  }

  value(depth: number, key?: string): Value {
    const next = this.peek();
    if (next === '"') return this.string();
    if (next !== '{' && next !== '[') return this.scalar();
    const { maxDepth } = this.options;
    if (depth >= maxDepth) {
      throw new JsonError(`It is nested more than ${maxDepth} levels deep.`, this.at, 'depth');
    }
    this.at++;
    return next === '{' ? this.object(depth + 1, key) : this.array(depth + 1);
  }

  private take(character: string): boolean {
    const found = this.peek() === character;
    if (found) this.at++;
    return found;
  }

  private object(depth: number, parentKey: string | undefined): Value {
    const entries: [string, Value][] = [];
    const starts = new Map<string, number>();
    while (!this.take('}')) {
      if (entries.length > 0 && !this.take(',')) throw this.expected('"," or "}"');
      if (this.peek() !== '"') throw this.expected('a key in double quotes');
      const start = this.at;
      const key = this.string();
      if (starts.has(key) && this.options.mayRepeatKeys?.(parentKey) === false) {
        throw new JsonError(`The key "${key}" is given twice.`, start, 'duplicate');
      }
      starts.set(key, start);
      if (!this.take(':')) throw this.expected('":"');
      entries.push([key, this.value(depth, key)]);
    }
    const object = objectFrom(entries);
    this.options.offsets?.set(object, starts);
    return object;
  }

  private array(depth: number): Value {
    const items: Value[] = [];
    const starts = this.options.offsets && new Map<number, number>();
    while (!this.take(']')) {
      if (items.length > 0 && !this.take(',')) throw this.expected('"," or "]"');
      this.peek();
      starts?.set(items.length, this.at);
      items.push(this.value(depth));
    }
    if (starts) this.options.offsets?.set(items, starts);
    return items;
  }

  private isEscaped(position: number): boolean {
    let backslashes = 0;
    while (this.text[position - backslashes - 1] === '\\') backslashes++;
    return backslashes % 2 === 1;
  }

  private string(): string {
    const start = this.at;
    let end = this.text.indexOf('"', start + 1);
    while (end > 0 && this.isEscaped(end)) end = this.text.indexOf('"', end + 1);
    if (end < 0) throw new JsonError('A string has no closing quote.', start);
    this.at = end + 1;
    const raw = this.text.slice(start + 1, end);
    if (!NEEDS_DECODING.test(raw)) return raw;
    try {
      return JSON.parse(`"${raw}"`);
    } catch {
      throw new JsonError('A string holds a line break or a backslash that is not escaped.', start);
    }
  }

  private scalar(): Value {
    NUMBER.lastIndex = this.at;
    const [typed, fraction, exponent] = NUMBER.exec(this.text) ?? [];
    if (typed !== undefined) {
      if (!Number.isFinite(Number(typed))) throw new JsonError('A number is too large.', this.at);
      this.at += typed.length;
      return numberFrom(fraction || exponent ? Number(typed) : BigInt(typed), typed);
    }
    const word = WORDS.find((each) => this.text.startsWith(String(each), this.at));
    if (word === undefined) throw this.expected('a value');
    this.at += String(word).length;
    return word;
  }
}

export function parseJson(text: string, options: JsonOptions): Value {
  const parser = new JsonParser(text, options);
  const value = parser.value(0);
  if (parser.peek() !== '') throw parser.expected('the end of the text');
  return value;
}

/** Any number of values one after another, as in JSON Lines. */
export function parseJsonSequence(text: string, options: JsonOptions): Value[] {
  const parser = new JsonParser(text, options);
  const values: Value[] = [];
  while (parser.peek() !== '') values.push(parser.value(0));
  return values;
}
