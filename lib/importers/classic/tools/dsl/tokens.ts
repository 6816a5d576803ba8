import type { Budget } from '@/lib/importers/classic/budget';
import { Scanner } from '@/lib/importers/classic/scanner';

// Puppet's language and Ruby share enough of their literals and brackets for one tokeniser.

type Dialect = 'puppet' | 'ruby';

export type Token = { line: number; /** Whether a space comes before it. */ spaced: boolean } & (
  | { kind: 'word' | 'variable' | 'symbol' | 'number' | 'mark' | 'newline' | 'other'; text: string }
  | { kind: 'string'; text: ''; parts: (string | Token[])[] }
  /** `text` is the opening bracket. */
  | { kind: 'group'; text: string; items: Token[] }
);

type Parts = (string | Token[])[];

const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}', '<': '>' };
const MARK = /=>|->|~>|<-|<~|<<\||\|>>|<\||\|>|[=!<>]=|[=!]~|&&|\|\||<<|::|\+>|[^\s)\]}]/y;
const ESCAPES = new Map(Object.entries({ n: '\n', r: '\r', t: '\t', s: ' ', '\n': '' }));

class Tokeniser extends Scanner {
  /** Here-documents whose text starts on the next line. */
  private pending: (() => void)[] = [];

  constructor(
    text: string,
    private readonly dialect: Dialect,
    private readonly allowance: Budget,
  ) {
    super(text, allowance);
  }

  /** Up to and including `closer`, or to the end of the text. */
  sequence(closer?: string): Token[] {
    const opened = this.line;
    const tokens: Token[] = [];
    for (;;) {
      const spaced = this.skip();
      if (this.done)
        return closer ? this.fail(`The closing "${closer}" is missing.`, opened) : tokens;
      if (closer && this.take(closer)) return tokens;
      const { line } = this;
      this.allowance.spend();
      if (!this.take('\n')) {
        tokens.push(this.token({ line, spaced }, tokens.at(-1)));
        continue;
      }
      for (const read of this.pending.splice(0)) read();
      if (this.dialect === 'ruby') tokens.push({ kind: 'newline', text: '\n', line, spaced });
    }
  }

  private skip(): boolean {
    const start = this.position;
    const comment =
      this.dialect === 'ruby' ? /^=begin[^]*?^=end.*|^__END__$[^]*|\\\n/my : /\/\*[^]*?\*\//y;
    while (this.take(/[^\S\n]+|#.*/y) ?? this.take(comment));
    return this.position > start || this.peek(-1) === '\n';
  }

  private token(place: { line: number; spaced: boolean }, previous: Token | undefined): Token {
    const opener = this.take(/[([{]/y);
    if (opener) {
      return {
        ...place,
        kind: 'group',
        text: opener,
        items: this.nested(() => this.sequence(CLOSERS[opener])),
      };
    }
    const quote = this.take(/['"]/y);
    const parts = quote ? this.quoted(quote, quote === '"') : this.hereDocument();
    if (parts) return { ...place, kind: 'string', text: '', parts };
    const startsValue =
      !previous ||
      /mark|newline/.test(previous.kind) ||
      (previous.kind === 'word' && place.spaced && this.peek(1) !== ' ');
    if (startsValue && this.dialect === 'ruby' && this.sees(/%[wiqQr]?[^\w\s=]/y))
      return this.percent(place);
    const patterns: [Exclude<Token['kind'], 'string' | 'group'>, RegExp | false][] = [
      ['other', (startsValue || previous?.text === '{') && /\/(?:[^/\\\n]|\\.)+\/[imx]*/y],
      ['variable', /\$(?:::)?\w+(?:::\w+)*/y],
      ['symbol', this.dialect === 'ruby' && /(?<![\w:]):[a-z_]\w*[?!]?/iy],
      ['number', /0x[\da-f]+|\d[\d_]*(\.\d+)?/iy],
      [
        'word',
        this.dialect === 'ruby'
          ? /@?[a-z_]\w*(::\w+)*([?!](?!=))?/iy
          : /(::)?[a-z_]\w*((::|-)\w+)*/iy,
      ],
      ['mark', MARK],
    ];
    for (const [kind, pattern] of patterns) {
      const text = pattern && this.take(pattern);
      if (text) return { ...place, kind, text };
    }
    return this.fail(`This "${this.peek()}" closes nothing.`);
  }

  /** Ruby's `%w(a b)`, `%q(text)` and their kin. */
  private percent(place: { line: number; spaced: boolean }): Token {
    const [, letter = '', opener = ''] = this.match(/%(\w?)(.)/y) ?? [];
    const parts = this.quoted(CLOSERS[opener] ?? opener, /^Q?$/.test(letter), opener);
    if (letter === 'r') return { ...place, kind: 'other', text: 'a pattern' };
    if (!/[wi]/.test(letter)) return { ...place, kind: 'string', text: '', parts };
    const items = (parts.join('').match(/\S+/g) ?? []).flatMap((word): Token[] => [
      { ...place, kind: 'string', text: '', parts: [word] },
      { ...place, kind: 'mark', text: ',' },
    ]);
    return { ...place, kind: 'group', text: '[', items };
  }

  private escape(closer: string, expands: boolean): string {
    const character = this.take(/[^]/y) ?? '';
    if (character === '\\' || character === closer) return character;
    if (!expands) return `\\${character}`;
    const keepsBackslash = this.dialect === 'puppet' && !/['"$]/.test(character);
    return ESCAPES.get(character) ?? (keepsBackslash ? `\\${character}` : character);
  }

  private interpolation(): Token[] | undefined {
    const { line } = this;
    const bare = this.dialect === 'puppet' && this.take(/\$(?:::)?\w+(?:::\w+)*/y);
    if (bare) return [{ kind: 'variable', text: bare, line, spaced: false }];
    if (!this.take(this.dialect === 'ruby' ? '#{' : '${')) return undefined;
    const [first, ...rest] = this.nested(() => this.sequence('}'));
    if (!first) return [];
    // In Puppet's `${name}`, the name is a variable unless it is called.
    const isVariable = this.dialect === 'puppet' && first.kind === 'word' && rest[0]?.text !== '(';
    return [isVariable ? { ...first, kind: 'variable', text: `$${first.text}` } : first, ...rest];
  }

  /** With no `closer`, to the end of the text. */
  private quoted(closer: string, expands: boolean, opener = closer, escapes = true): Parts {
    const { line } = this;
    const parts: Parts = [];
    for (let open = 1; ;) {
      if (this.done)
        return closer ? this.fail(`The string is never closed with ${closer}.`, line) : parts;
      if (closer && this.sees(closer) && --open === 0) {
        this.position++;
        return parts;
      }
      if (opener !== closer && this.sees(opener)) open++;
      if (escapes && this.take('\\')) parts.push(this.escape(closer, expands));
      else parts.push((expands && this.interpolation()) || (this.take(/[\w ]+|[^]/y) ?? ''));
    }
  }

  /** Gives parts that are filled in once the line has ended. */
  private hereDocument(): Parts | undefined {
    const isRuby = this.dialect === 'ruby';
    const match = this.match(
      isRuby ? /<<([-~]?)(['"]?)([A-Z_]\w*)\2/y : /@\(()("?)([\w ]+)\2(?::\w+)?(\/\S*)?\)/y,
    );
    if (!match) return undefined;
    const [, style, quote, tag = '', switches] = match;
    const { line } = this;
    const parts: Parts = [];
    this.pending.push(() => {
      const ending = new RegExp(
        `([^]*?)^([ \\t]*)(\\|?)[ \\t]*(-?)[ \\t]*${tag.trim()}[ \\t]*$`,
        'my',
      );
      const [, body = '', margin = '', bar, chomp] =
        this.match(ending) ?? this.fail(`${tag} never ends.`, line);
      const indents = (body.match(/^[ \t]*(?=\S)/gm) ?? []).map(({ length }) => length);
      const width = style === '~' ? Math.min(999, ...indents) : bar ? margin.length : 0;
      const text = body.replace(new RegExp(`^[ \\t]{0,${width}}`, 'gm'), '');
      const expands = isRuby ? quote !== "'" : quote === '"';
      const inner = new Tokeniser(
        chomp ? text.replace(/\n$/, '') : text,
        this.dialect,
        this.allowance,
      );
      for (const part of inner.quoted('', expands, '', isRuby ? expands : !!switches))
        parts.push(part);
    });
    return parts;
  }
}

/** The tokens of a file, with what is inside brackets gathered into groups. */
export function tokenise(text: string, dialect: Dialect, budget: Budget): Token[] {
  return new Tokeniser(`${text}\n`, dialect, budget).sequence();
}

export function isMark(token: Token | undefined, ...texts: string[]): boolean {
  return token?.kind === 'mark' && texts.includes(token.text);
}

/** The items of a group with this opening bracket. */
export function itemsIn(token: Token | undefined, opener: string): Token[] | undefined {
  return token?.kind === 'group' && token.text === opener ? token.items : undefined;
}

/** The runs of tokens between marks, without those that are empty. */
export function splitAt(tokens: Token[], mark: string): Token[][] {
  const runs: Token[][] = [[]];
  for (const token of tokens) {
    if (isMark(token, mark)) runs.push([]);
    else if (token.kind !== 'newline') runs.at(-1)?.push(token);
  }
  return runs.filter((run) => run.length > 0);
}

export function mentions(tokens: Token[], word: RegExp): boolean {
  return tokens.some((token) =>
    token.kind === 'group'
      ? mentions(token.items, word)
      : token.kind === 'word' && word.test(token.text),
  );
}
