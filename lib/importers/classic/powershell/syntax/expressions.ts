import { parseBlockExpression } from './blocks';
import { NUMBER, readNumber } from './numbers';
import type { Reader } from './reader';
import { parseStatement } from './statements';
import { parseString, parseSubexpression, parseVariable } from './strings';
import type { Entry, Expression } from './tree';

const COMPARISONS =
  'eq|ne|ge|gt|le|lt|like|notlike|match|notmatch|replace|contains|notcontains|in|notin|split';

/** From the loosest binding to the tightest. The comma and unary operators bind tighter still. */
const BINARY_LEVELS = [
  /-(and|or|xor)(?![a-z])/iy,
  /-b(and|or|xor)(?![a-z])/iy,
  new RegExp(`-([ci]?(${COMPARISONS})|join|isnot|is|as|shl|shr)(?![a-z])`, 'iy'),
  /\+(?![+=])|-(?![-=a-z])/iy,
  /\*(?![=>])|[/%](?!=)/y,
  /-f(?![a-z])/iy,
  /\.\./y,
];

const UNARY = /-(not|bnot|split|join)(?![a-z])|[!,]|\+(?!\+)|-(?![-a-z])/iy;
const STARTS_OPERAND = /[$@("'{[!\d]|\.\d|[-+][\d$(]|-(not|bnot|split|join)\b/iy;
const NAME = /[\p{L}\p{N}_]+/uy;

/** In the arguments of a method and in a list of parameters, a comma ends the expression. */
export function parseExpression(reader: Reader, commas = true, level = 0): Expression {
  const operators = BINARY_LEVELS[level];
  if (!operators) return commas ? parseList(reader) : parseUnary(reader);
  let left = parseExpression(reader, commas, level + 1);
  for (;;) {
    const operator = reader.space().take(operators)?.toLowerCase();
    if (!operator) return left;
    const right = parseExpression(reader.lines(), commas, level + 1);
    left = { kind: 'binary', line: left.line, operator, left, right };
  }
}

function parseList(reader: Reader): Expression {
  const first = parseUnary(reader);
  const items = [first];
  while (reader.space().take(',')) items.push(parseUnary(reader.lines()));
  return items.length > 1 ? { kind: 'list', line: first.line, items } : first;
}

function parseUnary(reader: Reader): Expression {
  const { line } = reader.space();
  const operand = () => reader.nested(() => parseUnary(reader.lines()));
  const step = reader.take(/\+\+|--/y);
  if (step) {
    return {
      kind: 'increment',
      line,
      target: operand(),
      by: Number(`${step[0]}1`),
      postfix: false,
    };
  }
  const operator = reader.take(UNARY)?.toLowerCase();
  if (operator === ',') return { kind: 'list', line, items: [operand()] };
  if (operator) return { kind: 'unary', line, operator, operand: operand() };
  if (reader.sees('[')) return parseTyped(reader, operand);
  const target = parseAccessors(reader, parsePrimary(reader) ?? reader.unexpected('a value'));
  const after = reader.space().take(/\+\+|--/y);
  if (!after) return target;
  return { kind: 'increment', line, target, by: Number(`${after[0]}1`), postfix: true };
}

function parseTyped(reader: Reader, operand: () => Expression): Expression {
  const { line } = reader;
  const { name, args } = parseBracket(reader);
  // An attribute before a variable only validates it.
  if (args) return operand();
  if (!reader.sees(/::|\.(?!\d)/y) && reader.space().sees(STARTS_OPERAND)) {
    return { kind: 'cast', line, type: name, operand: operand() };
  }
  return parseAccessors(reader, { kind: 'type', line, name });
}

export interface Bracket {
  /** In lower case, without `System.`. */
  name: string;
  /** Undefined for a type. A flag such as `Mandatory` has no value. */
  args: { name?: string; value?: Expression }[] | undefined;
}

export function typeName(written: string): string {
  return written
    .toLowerCase()
    .replace(/\s/g, '')
    .replace(/^system\./, '');
}

/** `[type]` or `[Attribute(arguments)]`. */
export function parseBracket(reader: Reader): Bracket {
  const { line } = reader;
  reader.expect('[');
  let name = reader.lines().expect(/[\p{L}_][\p{L}\p{N}_.+`]*/uy, 'the name of a type');
  for (let open = 0; open > 0 || reader.sees(/ *\[/y);) {
    const piece = reader.expect(/ *\[|\]|[^[\]\n]+/y, '"]"');
    open += Number(piece.endsWith('[')) - Number(piece === ']');
    name += piece;
  }
  let args: Bracket['args'];
  if (reader.space().take('(')) {
    args = parseSeparated(reader, () => {
      const key = reader.take(/[a-z_]\w*/iy)?.toLowerCase();
      if (key && !reader.space().take('=')) return { name: key };
      return { name: key, value: parseExpression(reader.lines(), false) };
    });
  }
  reader.close(']', line);
  return { name: typeName(name), args };
}

/** Items between commas, up to and including the closing parenthesis. */
export function parseSeparated<Item>(reader: Reader, parseItem: () => Item): Item[] {
  const { line } = reader;
  const items: Item[] = [];
  if (!reader.lines().sees(')')) {
    do {
      reader.lines();
      items.push(reader.nested(parseItem));
    } while (reader.lines().take(','));
  }
  reader.close(')', line);
  return items;
}

export function parsePrimary(reader: Reader): Expression | undefined {
  const { line } = reader;
  if (reader.take('(')) {
    const inner = parseStatement(reader.lines());
    reader.close(')', line);
    return { kind: 'parentheses', line, inner };
  }
  if (reader.take('@{')) return { kind: 'hashtable', line, entries: parseEntries(reader) };
  if (reader.sees('{')) return parseBlockExpression(reader);
  const number = readNumber(reader.take(NUMBER) ?? '');
  if (number !== undefined) return { kind: 'literal', line, value: number };
  return parseSubexpression(reader) ?? parseString(reader) ?? parseVariable(reader);
}

/** The body of a hashtable or resource, after its opening brace. */
export function parseEntries(reader: Reader): Entry[] {
  const opened = reader.line;
  const entries: Entry[] = [];
  while (!reader.separators().done && !reader.sees('}')) {
    const { line } = reader;
    const word = reader.take(/[\p{L}\p{N}_][\p{L}\p{N}_.-]*/uy);
    const key: Expression = word ? { kind: 'literal', line, value: word } : parseUnary(reader);
    reader.space().expect('=', '"=" after the name of the property');
    entries.push({ line, key, value: parseStatement(reader.lines()) });
  }
  reader.close('}', opened);
  return entries;
}

/** Members, method calls and indexes, which allow no space before them. */
export function parseAccessors(reader: Reader, first: Expression): Expression {
  for (let target = first; ;) {
    const { line } = reader;
    if (reader.take('[')) {
      const index = parseStatement(reader.lines());
      reader.close(']', line);
      target = { kind: 'index', line, target, index };
      continue;
    }
    const operator = reader.take(/(::|\.)(?=[\p{L}\p{N}_$'"(]|[ \t]*\n\s*\p{L}+[({])/uy);
    if (!operator) return target;
    const word = reader.lines().take(NAME);
    const name: Expression = word
      ? { kind: 'literal', line, value: word }
      : (parsePrimary(reader) ?? reader.unexpected('the name of a member'));
    const member = { line, target, name, isStatic: operator === '::' };
    if (reader.take('(')) {
      const args = parseSeparated(reader, () => parseExpression(reader, false));
      target = { kind: 'method', ...member, args };
    } else if (reader.sees('{') && /^(where|foreach)$/i.test(word ?? '')) {
      target = { kind: 'method', ...member, args: [parseBlockExpression(reader)] };
    } else {
      target = { kind: 'member', ...member };
    }
  }
}
