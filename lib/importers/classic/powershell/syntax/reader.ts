import type { Budget } from '@/lib/importers/classic/budget';
import { Scanner } from '@/lib/importers/classic/scanner';

const SPACE = /(?:[ \t\f\v\uFEFF]+|`[ \t]*\n|`[ \t]|<#[^]*?#>|#.*)*/y;

/** PowerShell takes typographic quotes, dashes and spaces for the plain ones. */
function plainCharacters(text: string): string {
  return text
    .replace(/[\u2018-\u201B]/g, "'")
    .replace(/[\u201C-\u201E]/g, '"')
    .replace(/[\u2013-\u2015]/g, '-')
    .replace(/[\p{Zs}\u2028\u2029\u0085]/gu, ' ');
}

/** Scans the plain form of a script. Strings are copied from `source`, at the same offsets. */
export class Reader extends Scanner {
  /** Inside a configuration, `Word name { … }` declares a resource. */
  inConfiguration = false;
  readonly configurationNames = new Set<string>();
  /** Attempts that were undone. Repeating them inside one another would take exponential time. */
  readonly deadEnds = new Set<string>();

  constructor(
    readonly source: string,
    budget: Budget,
  ) {
    super(plainCharacters(source), budget);
  }

  /** Skips spaces and comments, but not the end of a line. */
  space(): this {
    this.take(SPACE);
    if (this.sees('<#')) this.fail('This comment is never closed with "#>".');
    return this;
  }

  lines(): this {
    while (this.space().take(/\n+/y));
    return this;
  }

  separators(): this {
    while (this.lines().take(/;+/y));
    return this;
  }

  /** Takes the pattern even from a later line, or else stays where it is. */
  takeAhead(pattern: RegExp | string): string | undefined {
    const start = this.position;
    const taken = this.lines().take(pattern);
    if (taken === undefined) this.position = start;
    return taken;
  }

  /** Takes a closing bracket, and blames the opening one if the file ends first. */
  close(bracket: string, openedOn: number): void {
    if (this.lines().done) this.fail(`The closing "${bracket}" is missing.`, openedOn);
    this.expect(bracket);
  }

  /** Like `take`, but gives the characters as they were written. */
  takeSource(pattern: RegExp): string | undefined {
    const start = this.position;
    return this.take(pattern) === undefined ? undefined : this.source.slice(start, this.position);
  }
}
