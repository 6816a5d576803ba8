import type { Limits } from '@/lib/engine/protocol/limits';

export interface Excess {
  limit: keyof Pick<Limits, 'instances' | 'nestingDepth' | 'yamlAliases' | 'documentBytes'>;
  offset: number;
}

interface Collection {
  /** Undefined between brackets, where indentation means nothing. */
  column: number | undefined;
  isList: boolean;
  holdsInstances: boolean;
}

/** What aliases come to when they are written out. */
interface Expansion {
  aliases: number;
  bytes: number;
}

interface Anchor {
  depth: number;
  start: number;
  before: Expansion;
  /** Undefined until the anchor's node has ended. */
  cost?: Expansion;
}

const LINE_END = /\n/g;
const NAME_END = /[\s,[\]{}]/g;
const PLAIN_END = /\n|:(?![^ \t\n])|[ \t]#/g;
const FLOW_PLAIN_END = /[,[\]{}]|:(?![^\s,[\]{}])|\s#/g;
const QUOTE_OR_ESCAPE = /["\\]/g;
const APOSTROPHE = /'/g;
const CONTENT = /[^ \n]/g;
const RESOURCES_KEY = /(["']?)resources\1[ \t]*:/y;

const isGap = (character: string) => ' \t\n'.includes(character);

/** Follows the structure of YAML, and so of JSON, without building it. In doubt it counts less, or gives up. */
class Scanner {
  excess: Excess | undefined;
  private at = 0;
  private lineStart = 0;
  private contentEnd = 0;
  private instances = 0;
  private isUnderResources = false;
  /** The line of an anchor or tag that still awaits its node. */
  private markedLine: number | undefined;
  private expanded: Expansion = { aliases: 0, bytes: 0 };
  private readonly open: Collection[] = [];
  private readonly openAnchors: Anchor[] = [];
  private readonly anchors = new Map<string, Anchor>();

  constructor(
    private readonly text: string,
    private readonly limits: Limits,
  ) {}

  scan(): void {
    while (this.at < this.text.length && !this.excess) {
      const character = this.text.charAt(this.at);
      if (character === '\n') this.lineStart = ++this.at;
      else if (character === ' ' || character === '\t') this.at++;
      else if (character === '#') this.at = this.find(LINE_END);
      else {
        this.token(character);
        this.contentEnd = this.at;
      }
    }
  }

  /** The last character of the pattern's next match, or else the end of the text. */
  private find(pattern: RegExp, from = this.at): number {
    pattern.lastIndex = from;
    return pattern.test(this.text) ? pattern.lastIndex - 1 : this.text.length;
  }

  private check(limit: Excess['limit'], amount: number, offset: number): void {
    if (amount > this.limits[limit]) this.excess ??= { limit, offset };
  }

  private giveUp(): void {
    this.at = this.text.length;
  }

  private token(character: string): void {
    const start = this.at;
    const inner = this.open.at(-1);
    const isInFlow = inner !== undefined && inner.column === undefined;
    const standsAlone = isGap(this.text.charAt(start + 1));

    if (character === '[' || character === '{') {
      if (isInFlow && inner.holdsInstances) this.check('instances', ++this.instances, start);
      this.push(undefined, character === '[', this.at++);
    } else if (isInFlow && ',]}'.includes(character)) {
      this.endEntry();
      if (character !== ',') this.open.pop();
      this.at++;
    } else if ('&*!'.includes(character)) {
      this.at = this.find(NAME_END);
      const name = this.text.slice(start + 1, this.at);
      if (character === '*') this.alias(name, start);
      else this.markedLine = this.lineStart;
      if (character === '&') this.anchor(name);
    } else if ((standsAlone || isInFlow) && '?:'.includes(character)) this.giveUp();
    else if (standsAlone && character === '-') this.blockEntry(true, this.at++);
    else if (!inner && this.text.startsWith('---', start)) this.at += 3;
    else if (!inner && character === '%') this.at = this.find(LINE_END);
    else this.scalar(character, isInFlow);
  }

  private scalar(first: string, isInFlow: boolean): void {
    const start = this.at;
    const isQuoted = first === '"' || first === "'";
    if (isQuoted) this.skipQuoted(first);
    else this.at = this.find(isInFlow ? FLOW_PLAIN_END : PLAIN_END);

    if (this.text[this.at] === ':') {
      if (this.markedLine === this.lineStart) return this.giveUp();
      this.at++;
      if (!isInFlow) this.blockEntry(false, start);
      RESOURCES_KEY.lastIndex = start;
      this.isUnderResources = RESOURCES_KEY.test(this.text);
    } else if (!isQuoted && !isInFlow) this.skipIndentedText();
  }

  private skipQuoted(quote: string): void {
    const escape = quote === '"' ? '\\' : "'";
    const pattern = quote === '"' ? QUOTE_OR_ESCAPE : APOSTROPHE;
    const isEscape = (at: number) =>
      this.text[at] === escape && (escape !== quote || this.text[at + 1] === quote);
    let end = this.find(pattern, this.at + 1);
    while (isEscape(end)) end = this.find(pattern, end + 2);
    this.at = end + 1;
    while (this.text[this.at] === ' ') this.at++;
  }

  /** Plain and block text both go on for as long as lines are indented past their key or dash. */
  private skipIndentedText(): void {
    const parentColumn = this.open.at(-1)?.column ?? -1;
    for (let next = this.at; next < this.text.length;) {
      this.at = this.find(LINE_END, next);
      next = this.find(CONTENT);
      if (next - this.text.lastIndexOf('\n', next) - 1 <= parentColumn) return;
    }
  }

  private push(column: number | undefined, isList: boolean, start: number): void {
    this.open.push({ column, isList, holdsInstances: isList && this.isUnderResources });
    this.check('nestingDepth', this.open.length, start);
    this.isUnderResources = false;
    this.markedLine = undefined;
  }

  private blockEntry(isList: boolean, start: number): void {
    const column = start - this.lineStart;
    // Items may stand in the same column as their key, and the next key there ends the list.
    const hasEnded = (each: Collection) =>
      (each.column ?? 0) > column || (each.column === column && each.isList && !isList);
    let inner = this.open.at(-1);
    while (inner && hasEnded(inner)) {
      this.open.pop();
      inner = this.open.at(-1);
    }
    if (inner?.column === column && inner.isList === isList) this.endEntry();
    else this.push(column, isList, start);
    if (this.open.at(-1)?.holdsInstances) this.check('instances', ++this.instances, start);
  }

  private endEntry(): void {
    this.isUnderResources = false;
    this.markedLine = undefined;
    let anchor = this.openAnchors.at(-1);
    while (anchor && anchor.depth >= this.open.length) {
      anchor.cost = {
        aliases: this.expanded.aliases - anchor.before.aliases,
        bytes: this.expanded.bytes - anchor.before.bytes + this.contentEnd - anchor.start,
      };
      this.openAnchors.pop();
      anchor = this.openAnchors.at(-1);
    }
  }

  private anchor(name: string): void {
    const anchor = { depth: this.open.length, start: this.at, before: this.expanded };
    this.anchors.set(name, anchor);
    this.openAnchors.push(anchor);
  }

  private alias(name: string, start: number): void {
    const anchor = this.anchors.get(name);
    if (!anchor) return this.giveUp();
    // An alias inside its own anchor nests without end.
    if (!anchor.cost) return this.check('nestingDepth', Infinity, start);
    this.expanded = {
      aliases: this.expanded.aliases + anchor.cost.aliases + 1,
      bytes: this.expanded.bytes + anchor.cost.bytes,
    };
    this.check('yamlAliases', this.expanded.aliases, start);
    this.check('documentBytes', this.expanded.bytes, start);
  }
}

/**
 * Where text first passes a limit. The same limits are enforced once it is parsed, but a parser takes
 * many seconds to reach the end of a large file.
 */
export function findExcess(text: string, limits: Limits): Excess | undefined {
  const scanner = new Scanner(text, limits);
  scanner.scan();
  return scanner.excess;
}
