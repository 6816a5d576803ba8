import { limitMessage } from '@/lib/engine/document/findings';

export interface Call {
  kind: 'call';
  name: string;
  args: Expression[];
  /** Each `.name`, `[0]` or `[call()]` after the call. */
  accessors: Expression[];
}

export type Expression = Call | { kind: 'literal'; value: string | number | boolean };

const SPACE = /\s*/y;
const FUNCTION_NAME = /[A-Za-z_]\w*(?:\.\w+)?/y;
const MEMBER_NAME = /[\w-]+/y;
const INTEGER = /-?\d+/y;
const NOTHING_LEFT = /\s*$/y;
const LAST_BRACKET = /\s*\]\s*$/y;
const INT32_LIMIT = 2 ** 31;

class ExpressionParser {
  private at = 0;
  private hasForgiven = false;

  constructor(
    private readonly text: string,
    private readonly maxDepth: number,
  ) {}

  statement(): Call {
    this.expect('[');
    const call = this.argument(0);
    if (call.kind !== 'call') throw this.fault('Expected a function call', 1);
    if (!this.forgives(NOTHING_LEFT)) this.expect(']');
    this.match(SPACE);
    if (this.at < this.text.length) throw this.fault('Expected nothing after the closing "]"');
    return call;
  }

  private fault(problem: string, at = this.at): Error {
    return new Error(
      `${problem} at character ${at + 1} of the expression. ` +
        'For text that only starts with "[", write "[[".',
    );
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private take(character: string): boolean {
    this.match(SPACE);
    const found = this.text[this.at] === character;
    if (found) this.at++;
    return found;
  }

  private expect(character: string): void {
    if (!this.take(character)) throw this.fault(`Expected "${character}"`);
  }

  /** dsc supplies one bracket that is missing at the very end, and documents have come to rely on it. */
  private forgives(rest: RegExp): boolean {
    rest.lastIndex = this.at;
    if (this.hasForgiven || !rest.test(this.text)) return false;
    this.hasForgiven = true;
    return true;
  }

  private argument(depth: number): Expression {
    if (depth > this.maxDepth) {
      const excess = `The expression is nested more than ${this.maxDepth} levels deep`;
      throw new Error(limitMessage(excess, 'nestingDepth'));
    }
    if (this.take("'")) return { kind: 'literal', value: this.restOfString() };
    const digits = this.match(INTEGER);
    if (digits !== undefined) return { kind: 'literal', value: this.integer(digits) };

    const name = this.match(FUNCTION_NAME);
    if (name === undefined) throw this.fault("Expected a call, a number or 'text'");
    if (this.take('(')) {
      return { kind: 'call', name, args: this.args(depth), accessors: this.accessors(depth) };
    }
    if (name === 'true' || name === 'false') return { kind: 'literal', value: name === 'true' };
    throw this.fault('Expected "("');
  }

  private integer(digits: string): number {
    // Adding zero turns -0 into 0.
    const value = Number(digits) + 0;
    if (value >= -INT32_LIMIT && value < INT32_LIMIT) return value;
    throw new Error(`${digits} does not fit in 32 bits. Write it as int('${digits}').`);
  }

  private restOfString(): string {
    const start = this.at;
    let end = this.text.indexOf("'", start);
    while (end >= 0 && this.text[end + 1] === "'") end = this.text.indexOf("'", end + 2);
    if (end < 0) throw this.fault('No closing quote follows the one', start - 1);
    this.at = end + 1;
    return this.text.slice(start, end).replaceAll("''", "'");
  }

  private args(depth: number): Expression[] {
    const args: Expression[] = [];
    while (!this.take(')') && !this.forgives(LAST_BRACKET)) {
      if (args.length > 0 && !this.take(',')) throw this.fault('Expected "," or ")"');
      args.push(this.argument(depth + 1));
    }
    return args;
  }

  private accessors(depth: number): Expression[] {
    const accessors: Expression[] = [];
    for (;;) {
      if (this.take('.')) {
        this.match(SPACE);
        const name = this.match(MEMBER_NAME);
        if (name === undefined) throw this.fault('Expected a property name');
        accessors.push({ kind: 'literal', value: name });
      } else if (this.take('[')) {
        accessors.push(this.argument(depth + 1));
        this.expect(']');
      } else {
        return accessors;
      }
    }
  }
}

export function isExpression(text: string): boolean {
  return text.startsWith('[') && !text.startsWith('[[');
}

/** Parses a string for which `isExpression` holds. */
export function parseExpression(text: string, maxDepth: number): Call {
  return new ExpressionParser(text, maxDepth).statement();
}
