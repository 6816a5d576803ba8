import type { Budget } from '@/lib/importers/classic/budget';
import { FileError } from '@/lib/importers/classic/errors';
import { isMark, type Token } from './dsl/tokens';

/** A line of Ruby, with the block that it opens. */
export interface RubyStatement {
  line: number;
  head: Token[];
  /** The names between bars after `do`. */
  variables: string[];
  body?: RubyStatement[];
  /** The `elsif`, `else`, `when` or `rescue` that follows the body. */
  next?: RubyStatement;
}

const OPENS = /^(if|unless|case|while|until|for|begin|def|class|module)$/;
const CONTINUES = /^(elsif|else|when|rescue|ensure)$/;

const wordOf = (token: Token | undefined) => (token?.kind === 'word' ? token.text : '');

class RubyParser {
  private position = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly budget: Budget,
  ) {}

  /** Up to the `end`, `else` or the like that closes them, which is left in place. */
  statements(depth: number): RubyStatement[] {
    const statements: RubyStatement[] = [];
    for (let token; (token = this.tokens[this.position]);) {
      if (token.kind === 'newline' || isMark(token, ';')) this.position++;
      else if (wordOf(token) !== 'end' && !CONTINUES.test(wordOf(token)))
        statements.push(this.statement(depth));
      else if (depth > 0) break;
      else throw new FileError(`Syntax error: This "${token.text}" closes nothing.`, token.line);
    }
    return statements;
  }

  private head(): { head: Token[]; opens: boolean } {
    const head: Token[] = [];
    let opens = false;
    for (let token; (token = this.tokens[this.position]); this.position++) {
      const last = head.at(-1);
      const word =
        isMark(last, '.') || isMark(this.tokens[this.position + 1], ':') ? '' : wordOf(token);
      if (token.kind === 'newline') {
        const goesOn =
          (last?.kind === 'mark' && last.text !== '|') ||
          isMark(this.tokens[this.position + 1], '.');
        if (goesOn) continue;
      }
      if (token.kind === 'newline' || isMark(token, ';') || word === 'end') break;
      if (word === 'do' || word === 'then') {
        this.position++;
        return { head, opens: true };
      }
      // Anywhere else, `if` only modifies the line that it is on.
      opens ||= (OPENS.test(word) || CONTINUES.test(word)) && (!last || isMark(last, '='));
      head.push(token);
    }
    return { head, opens };
  }

  private variables(): string[] {
    if (!isMark(this.tokens[this.position], '|')) return [];
    const end = this.tokens.findIndex(
      (token, index) => index > this.position && isMark(token, '|'),
    );
    const names = this.tokens.slice(this.position, Math.max(end, 0)).map(wordOf).filter(Boolean);
    this.position = Math.max(end, this.position) + 1;
    return names;
  }

  private statement(depth: number): RubyStatement {
    const line = this.tokens[this.position]?.line ?? 1;
    this.budget.checkDepth(depth, line);
    const { head, opens } = this.head();
    if (!opens) return { line, head, variables: [] };
    const statement = { line, head, variables: this.variables(), body: this.statements(depth + 1) };
    const closer = this.tokens[this.position];
    if (!closer) throw new FileError('Syntax error: This block is never closed with "end".', line);
    if (closer.text !== 'end') return { ...statement, next: this.statement(depth + 1) };
    this.position++;
    // A modifier after `end` applies to the whole block.
    const modifier = /^(if|unless)$/.test(wordOf(this.tokens[this.position]))
      ? this.head().head
      : undefined;
    return modifier ? { line, head: modifier, variables: [], body: [statement] } : statement;
  }
}

export function parseRuby(tokens: Token[], budget: Budget): RubyStatement[] {
  return new RubyParser(tokens, budget).statements(0);
}

/** Every token of a statement and of all that is inside it. */
export function tokensOf({ head, body = [], next }: RubyStatement): Token[] {
  return [...head, ...[...body, ...(next ? [next] : [])].flatMap(tokensOf)];
}
