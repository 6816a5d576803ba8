import { parseAccessors, parseExpression, parsePrimary } from './expressions';
import { readNumber } from './numbers';
import type { Reader } from './reader';
import { parseStatement } from './statements';
import { fromParts, parseExpansion, parseString, type Parts } from './strings';
import type { Argument, Command, Expression, Syntax } from './tree';

const ENDS_WORD = /[\s;|&(){},]|`\n|$/y;
const ENDS_COMMAND = /[\n;|)}]|&&|$/y;
const REDIRECTION = /[1-6*]?>&[12]|([1-6*]?)>>?/y;
const STARTS_EXPRESSION =
  /[$@("'{[!,+-]|(0x[\da-f]+|\d*\.?\d+(e[-+]?\d+)?)[ld]?([kmgtp]b)?(?![\w\\:]|\.\d|-[a-z]{5})/iy;

/** A word without quotes, in which variables expand and quoted pieces may appear. */
function parseWord(reader: Reader, parts: Parts): Expression {
  const { line, position } = reader;
  while (!reader.sees(ENDS_WORD)) {
    const quoted = reader.sees(/['"]/y) ? parseString(reader) : undefined;
    parts.push(quoted ?? reader.takeSource(/[^\s;|&(){},'"`$]+/y) ?? parseExpansion(reader));
  }
  if (parts.length === 0) reader.unexpected('an argument');
  const written = reader.text.slice(position, reader.position);
  // `007` and `1.10` keep their spelling, because they may be meant as text.
  const number = parts.length === 1 ? readNumber(written) : undefined;
  const isNumber = number !== undefined && (String(number) === written || /[xb]/i.test(written));
  return isNumber ? { kind: 'literal', line, value: number } : fromParts(parts, line);
}

/** One value in argument mode, where a bare word is a string. */
export function parseArgumentValue(reader: Reader): Expression {
  const primary = reader.sees(/[$("'{]|@[({"']/y) ? parsePrimary(reader) : undefined;
  if (!primary) return parseWord(reader, []);
  const value = parseAccessors(reader, primary);
  const continues = value.kind === 'variable' || primary.kind === 'subexpression';
  return continues && !reader.sees(ENDS_WORD) ? parseWord(reader, [value]) : value;
}

export function parseArgumentList(reader: Reader): Expression {
  const first = parseArgumentValue(reader);
  const items = [first];
  while (reader.space().take(',')) items.push(parseArgumentValue(reader.lines()));
  return items.length > 1 ? { kind: 'list', line: first.line, items } : first;
}

function parseArgument(reader: Reader): Argument {
  const { line } = reader;
  const splatted = reader.match(/@(\w+)/y)?.[1];
  if (splatted) {
    return { splat: true, value: { kind: 'variable', line, name: splatted, scope: undefined } };
  }
  const [, name, colon] = reader.match(/-([\p{L}_?][\p{L}\p{N}_?-]*)(:?)/uy) ?? [];
  if (name && !colon) return { name };
  return { name, value: parseArgumentList(reader.space()) };
}

/** Takes a redirection, and tells whether it diverts the ordinary output. */
function takeRedirection(reader: Reader): boolean | undefined {
  const match = reader.match(REDIRECTION);
  if (!match) return undefined;
  if (match[1] === undefined) return false;
  parseArgumentValue(reader.space());
  return /^[1*]?$/.test(match[1]);
}

function parseCommand(reader: Reader): Command {
  const { line } = reader;
  const operator = reader.take(/&|\.(?=[\s$("'{])/y);
  const name = parseArgumentValue(reader.space());
  const args: Argument[] = [];
  let redirected = false;
  while (!reader.space().sees(ENDS_COMMAND)) {
    const diverts = takeRedirection(reader);
    if (diverts === undefined) args.push(parseArgument(reader));
    else redirected ||= diverts;
  }
  return { kind: 'command', line, name, dotted: operator === '.', args, redirected };
}

function parseTernary(reader: Reader, test: Expression): Syntax {
  const then = parseExpression(reader.lines());
  reader.lines().expect(':');
  const otherwise = parseStatement(reader.lines());
  return { kind: 'if', line: test.line, test, then: [then], otherwise: [otherwise] };
}

/** An expression, an assignment or a pipeline. */
export function parsePipeline(reader: Reader): Syntax {
  const { line } = reader;
  const source = reader.sees(STARTS_EXPRESSION) ? parseExpression(reader) : undefined;
  const operator = source && reader.space().take(/[-+*/%]?=/y);
  if (source && operator) {
    const value = parseStatement(reader.lines());
    return { kind: 'assignment', line, target: source, operator: operator.slice(0, -1), value };
  }
  if (source && reader.take(/\?(?=\s)/y)) return parseTernary(reader, source);
  const commands = source ? [] : [parseCommand(reader)];
  if (source && takeRedirection(reader)) {
    const name: Expression = { kind: 'literal', line, value: 'Out-Null' };
    commands.push({ kind: 'command', line, name, dotted: false, args: [], redirected: true });
  }
  while (reader.takeAhead(/\|(?!\|)/y)) commands.push(parseCommand(reader.lines()));
  return source && commands.length === 0 ? source : { kind: 'pipeline', line, source, commands };
}
