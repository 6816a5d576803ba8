import type { Reader } from './reader';
import { parseStatements } from './statements';
import type { Expression } from './tree';

const ESCAPES = new Map(
  Object.entries({ 0: '\0', a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }),
);
const VARIABLE = /\$(?:\{([^}]+)\}|([\p{L}\p{N}_]+:(?!:)[\p{L}\p{N}_?]+|[\p{L}\p{N}_?]+|[$^]))/uy;

export type Parts = (string | Expression)[];

export function parseVariable(reader: Reader): Expression | undefined {
  const { line } = reader;
  const match = reader.match(VARIABLE);
  if (!match) return undefined;
  const written = match[1] ?? match[2] ?? '';
  const colon = written.indexOf(':');
  const scope = colon > 0 ? written.slice(0, colon).toLowerCase() : undefined;
  return { kind: 'variable', line, name: written.slice(colon + 1), scope };
}

export function parseSubexpression(reader: Reader): Expression | undefined {
  const { line } = reader;
  const opening = reader.take(/[$@]\(/y);
  if (!opening) return undefined;
  const body = parseStatements(reader);
  reader.close(')', line);
  return { kind: 'subexpression', line, body, asArray: opening === '@(' };
}

/** One escape, variable, subexpression or single character of a string that expands. */
export function parseExpansion(reader: Reader): string | Expression {
  if (reader.take('`')) {
    const character = reader.takeSource(/[^]/y) ?? '';
    return ESCAPES.get(character) ?? character;
  }
  if (reader.sees('$(')) return parseSubexpression(reader) ?? '';
  return parseVariable(reader) ?? reader.takeSource(/[^]/y) ?? '';
}

export function fromParts(parts: Parts, line: number): Expression {
  const merged: Parts = [];
  for (const part of parts) {
    const last = merged.at(-1);
    if (typeof part === 'string' && typeof last === 'string')
      merged[merged.length - 1] = last + part;
    else merged.push(part);
  }
  const [first = ''] = merged;
  if (merged.length <= 1 && typeof first === 'string')
    return { kind: 'literal', line, value: first };
  return { kind: 'template', line, parts: merged };
}

function parseQuoted(reader: Reader, quote: string): Expression {
  const { line } = reader;
  const plain = quote === '"' ? /[^"`$]+/y : /[^']+/y;
  const parts: Parts = [];
  reader.position++;
  for (;;) {
    if (reader.done) reader.fail(`The string is never closed with ${quote}.`, line);
    if (!reader.take(quote)) parts.push(reader.takeSource(plain) ?? parseExpansion(reader));
    else if (reader.sees(quote)) parts.push(reader.takeSource(/[^]/y) ?? '');
    else return fromParts(parts, line);
  }
}

function parseHereString(reader: Reader, quote: string): Expression {
  const { line } = reader;
  const plain = quote === '"' ? /[^\n`$]+|\n/y : /[^\n]+|\n/y;
  const parts: Parts = [];
  reader.position += 2;
  reader.expect(/[ \t]*\n/y, 'a new line after the start of the here-string');
  // The closing mark counts only at the start of a line, and that line break is not content.
  while (!(reader.peek(-1) === '\n' && reader.take(`${quote}@`))) {
    if (reader.done) {
      reader.fail(`The here-string needs a closing ${quote}@ at the very start of a line.`, line);
    }
    if (reader.sees(`\n${quote}@`)) reader.position++;
    else parts.push(reader.takeSource(plain) ?? parseExpansion(reader));
  }
  return fromParts(parts, line);
}

export function parseString(reader: Reader): Expression | undefined {
  if (reader.sees(/['"]/y)) return parseQuoted(reader, reader.peek());
  return reader.sees(/@['"]/y) ? parseHereString(reader, reader.peek(1)) : undefined;
}
