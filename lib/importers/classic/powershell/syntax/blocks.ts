import { FileError } from '@/lib/importers/classic/errors';
import { type Bracket, parseBracket, parseExpression, parseSeparated } from './expressions';
import type { Reader } from './reader';
import { parseStatements } from './statements';
import { parseVariable } from './strings';
import { type Block, type Expression, literalText, type Parameter, type Syntax } from './tree';

const STRING_COMMENT_OR_BRACE =
  /@(['"])[ \t]*\n[^]*?\n\1@|'[^']*'|"(?:[^"`]|`[^])*"|<#[^]*?#>|(?<![^\s{;(])#.*|`[^]|[^]/y;

/** `{ statements }`, which may start on a later line. */
export function parseBody(reader: Reader): Syntax[] {
  const { line } = reader.lines();
  reader.expect('{');
  const body = parseStatements(reader);
  reader.close('}', line);
  return body;
}

function parseBrackets(reader: Reader): Bracket[] {
  const brackets: Bracket[] = [];
  while (reader.lines().sees('[')) brackets.push(parseBracket(reader));
  return brackets;
}

function parseParameter(reader: Reader): Parameter {
  const brackets = parseBrackets(reader);
  const variable = parseVariable(reader);
  if (variable?.kind !== 'variable') return reader.unexpected('the name of a parameter');
  const argsOf = (attribute: string) =>
    brackets.flatMap(({ name, args }) => (name.split('.').at(-1) === attribute && args) || []);
  const textsOf = (attribute: string) =>
    argsOf(attribute).flatMap(({ name, value }) => (name ? [] : (literalText(value) ?? [])));
  const isOff = (value?: Expression) =>
    value?.kind === 'variable' ? /^false$/i.test(value.name) : literalText(value) === '0';
  const flag = (wanted: string) =>
    argsOf('parameter').some(({ name, value }) => name === wanted && !isOff(value));
  return {
    line: variable.line,
    name: variable.name,
    type: brackets.find(({ args }) => !args)?.name,
    mandatory: flag('mandatory'),
    fromPipeline: flag('valuefrompipeline'),
    aliases: textsOf('alias'),
    allowed: textsOf('validateset'),
    initial: reader.takeAhead('=') ? parseExpression(reader.lines(), false) : undefined,
  };
}

/** After the opening parenthesis. */
export function parseParameters(reader: Reader): Parameter[] {
  return parseSeparated(reader, () => parseParameter(reader));
}

/** Takes any attributes and then `keyword`, or else nothing. */
export function takeAttributed(reader: Reader, keyword: RegExp): Bracket[] | undefined {
  const start = reader.position;
  const attempt = `${keyword.source} ${start}`;
  if (reader.deadEnds.has(attempt)) return undefined;
  const attributes: Bracket[] = [];
  while (reader.lines().sees(/\[\s*[\w.]+\s*\(/y)) attributes.push(parseBracket(reader));
  if (reader.take(keyword)) return attributes;
  if (attributes.length > 0) reader.deadEnds.add(attempt);
  reader.position = start;
  return undefined;
}

/** What is inside a script file, a script block or a configuration. */
export function parseBlockContent(reader: Reader): Block {
  const start = reader.position;
  while (reader.takeAhead(/using\s+(module|namespace|assembly)\b.*/iy));
  const hasParameters = takeAttributed(reader, /param\s*(#.*\s*)*\(/iy);
  const parameters = hasParameters ? parseParameters(reader) : [];
  const named = new Map<string, Syntax[]>();
  for (;;) {
    const word = reader.separators().take(/(begin|process|end|dynamicparam)(?=\s*\{)/iy);
    if (!word) break;
    named.set(word.toLowerCase(), parseBody(reader));
  }
  const body = [...(named.get('end') ?? []), ...parseStatements(reader)];
  const text = reader.source.slice(start, reader.position);
  return { text, parameters, begin: named.get('begin') ?? [], process: named.get('process'), body };
}

export function parseBlock(reader: Reader): Block {
  const { line } = reader.lines();
  reader.expect('{');
  const block = parseBlockContent(reader);
  reader.close('}', line);
  return block;
}

/** Most blocks are only carried over as text, in any language, so a fault in one is kept for later. */
export function parseLenientBlock(reader: Reader): Block {
  const start = reader.lines().position;
  try {
    return parseBlock(reader);
  } catch (error) {
    if (!(error instanceof FileError) || reader.text[start] !== '{') throw error;
    reader.position = start + 1;
    for (let open = 1; open > 0;) {
      const piece = reader.take(STRING_COMMENT_OR_BRACE);
      if (piece === undefined) throw error;
      open += Number(piece === '{') - Number(piece === '}');
    }
    const text = reader.source.slice(start + 1, reader.position - 1);
    // A configuration must not be lost without a word.
    if (/^\s*configuration\s/im.test(text)) throw error;
    const fault = { message: error.message, line: error.line };
    return { text, parameters: [], begin: [], process: undefined, body: [], fault };
  }
}

export function parseBlockExpression(reader: Reader): Expression {
  return { kind: 'block', line: reader.line, block: parseLenientBlock(reader) };
}
