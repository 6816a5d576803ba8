import type { Budget } from './budget';
import { FileError } from './errors';

/** A position in a text, for parsers written with sticky regular expressions. */
export class Scanner {
  position = 0;
  private depth = 0;
  private readonly lineStarts = [0];

  constructor(
    readonly text: string,
    private readonly budget: Budget,
  ) {
    for (const match of text.matchAll(/\n/g)) this.lineStarts.push(match.index + 1);
  }

  get done(): boolean {
    return this.position >= this.text.length;
  }

  get line(): number {
    let [low, high] = [0, this.lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((this.lineStarts[middle] ?? 0) <= this.position) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  peek(offset = 0): string {
    return this.text[this.position + offset] ?? '';
  }

  /** The pattern must have the `y` flag. */
  sees(pattern: RegExp | string): boolean {
    if (typeof pattern === 'string') return this.text.startsWith(pattern, this.position);
    pattern.lastIndex = this.position;
    return pattern.test(this.text);
  }

  /** Moves past a match. The pattern must have the `y` flag. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text) ?? undefined;
    if (match) this.position += match[0].length;
    return match;
  }

  take(pattern: RegExp | string): string | undefined {
    if (typeof pattern !== 'string') return this.match(pattern)?.[0];
    if (!this.sees(pattern)) return undefined;
    this.position += pattern.length;
    return pattern;
  }

  expect(pattern: RegExp | string, what = `"${String(pattern)}"`): string {
    return this.take(pattern) ?? this.unexpected(what);
  }

  /** Shows one character only, because what follows may be a password. */
  unexpected(what: string): never {
    const next = this.peek() === '\n' ? 'the end of the line' : JSON.stringify(this.peek());
    return this.fail(`Expected ${what} but found ${this.done ? 'the end of the file' : next}.`);
  }

  fail(message: string, line = this.line): never {
    throw new FileError(`Syntax error: ${message}`, line);
  }

  nested<Result>(parse: () => Result): Result {
    // A parser that backtracks may come here far more often than the text is long.
    this.budget.spend();
    try {
      this.budget.checkDepth(++this.depth, this.line);
      return parse();
    } finally {
      this.depth--;
    }
  }
}
