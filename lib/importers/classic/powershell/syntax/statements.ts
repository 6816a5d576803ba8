import type { Budget } from '@/lib/importers/classic/budget';
import { parseBlockContent, parseBody, parseLenientBlock, parseParameters } from './blocks';
import { parseArgumentValue, parsePipeline } from './commands';
import { parseConfiguration, parseDscKeyword } from './dsc-keywords';
import { Reader } from './reader';
import { parseVariable } from './strings';
import type { Block, Clause, FlowWord, Statement, Syntax } from './tree';

type KeywordParser = (reader: Reader, line: number, word: string) => Statement;

const KEYWORD =
  /(?:(?:if|foreach|for|while|switch)(?=\s*[(<#]|\s+-)|(?:do|try)(?=\s*[{<#])|(?:function|filter|class|enum|workflow)(?=[ \t]+[\w:.-]+\s*[({:<#])|(?:trap|data)(?=[^\n=]*\s*\{)|(?:return|break|continue|throw|exit)(?![\w-]))/iy;
const ENDS_STATEMENT = /[\n;)}]|$/y;

function parseCondition(reader: Reader): Syntax {
  const { line } = reader.lines();
  reader.expect('(');
  const condition = parseStatement(reader.lines());
  reader.close(')', line);
  return condition;
}

const parseIf: KeywordParser = (reader, line, word) => {
  const test = parseCondition(reader);
  const then = parseBody(reader);
  let otherwise: Syntax[] = [];
  if (reader.takeAhead(/elseif(?![\w-])/iy)) otherwise = [parseIf(reader, reader.line, word)];
  else if (reader.takeAhead(/else(?![\w-])/iy)) otherwise = parseBody(reader);
  return { kind: 'if', line, test, then, otherwise };
};

const parseForeach: KeywordParser = (reader, line) => {
  reader.lines().take(/-parallel/iy);
  reader.lines().expect('(');
  const variable = parseVariable(reader.lines());
  if (variable?.kind !== 'variable') return reader.unexpected('the variable of the loop');
  reader.lines().expect(/in\b/iy, '"in"');
  const items = parseStatement(reader.lines());
  reader.close(')', line);
  return { kind: 'foreach', line, variable: variable.name, items, body: parseBody(reader) };
};

const parseFor: KeywordParser = (reader, line) => {
  reader.lines().expect('(');
  const part = () => {
    const syntax = reader.lines().sees(/[;)]/y) ? undefined : parseStatement(reader);
    reader.lines().take(';');
    return syntax;
  };
  const [start, test, step] = [part(), part(), part()];
  reader.close(')', line);
  return { kind: 'loop', line, start, test, step, body: parseBody(reader) };
};

const parseWhile: KeywordParser = (reader, line) => {
  return { kind: 'loop', line, test: parseCondition(reader), body: parseBody(reader) };
};

const parseDo: KeywordParser = (reader, line) => {
  const body = parseBody(reader);
  const word = reader.lines().expect(/while|until/iy, '"while" or "until"');
  const ending = word.toLowerCase() === 'while' ? 'while' : 'until';
  return { kind: 'loop', line, body, ending, test: parseCondition(reader) };
};

const parseSwitch: KeywordParser = (reader, line) => {
  const flags: string[] = [];
  while (reader.lines().take('-')) flags.push(reader.expect(/\w+/y, 'an option').toLowerCase());
  const subject = flags.includes('file') ? parseArgumentValue(reader) : parseCondition(reader);
  const clauses: Clause[] = [];
  reader.lines().expect('{');
  while (!reader.separators().done && !reader.sees('}')) {
    const test = reader.take(/default(?=\s*[{#])/iy) ? undefined : parseArgumentValue(reader);
    clauses.push({ test, body: parseBody(reader) });
  }
  reader.close('}', line);
  return { kind: 'switch', line, flags, subject, clauses };
};

const parseTry: KeywordParser = (reader, line) => {
  const body = parseBody(reader);
  const handlers: Syntax[] = [];
  while (reader.takeAhead(/catch(?![\w-])[^{#]*/iy)) handlers.push(...parseBody(reader));
  const cleanup = reader.takeAhead(/finally(?![\w-])/iy) ? parseBody(reader) : [];
  return { kind: 'try', line, body, handlers, cleanup };
};

const parseFunction: KeywordParser = (reader, line, word) => {
  const name = reader.space().expect(/[\w:.-]+/y, 'a name');
  const parameters = reader.lines().take('(') ? parseParameters(reader) : [];
  let block = parseLenientBlock(reader);
  if (parameters.length > 0) block = { ...block, parameters };
  if (word === 'filter') block = { ...block, process: block.body, body: [] };
  return { kind: 'function', line, name: name.replace(/^\w+:/, ''), block };
};

const parseDeclaration: KeywordParser = (reader, line, word) => {
  const name = reader.space().take(/\w+/y);
  reader.take(/[^{#]*/y);
  if (word !== 'data') {
    parseLenientBlock(reader);
    return { kind: 'declaration', line, word };
  }
  const value: Statement = {
    kind: 'try',
    line,
    body: parseBody(reader),
    handlers: [],
    cleanup: [],
  };
  if (!name) return value;
  const target = { kind: 'variable', line, name, scope: undefined } as const;
  return { kind: 'assignment', line, target, operator: '', value };
};

const parseFlow: KeywordParser = (reader, line, word) => {
  const value = reader.space().sees(ENDS_STATEMENT) ? undefined : parseStatement(reader);
  return { kind: 'flow', line, word: word as FlowWord, value };
};

const KEYWORDS: Record<string, KeywordParser> = {
  if: parseIf,
  foreach: parseForeach,
  for: parseFor,
  while: parseWhile,
  do: parseDo,
  switch: parseSwitch,
  try: parseTry,
  function: parseFunction,
  filter: parseFunction,
  class: parseDeclaration,
  enum: parseDeclaration,
  workflow: parseDeclaration,
  trap: parseDeclaration,
  data: parseDeclaration,
};

function parseKeyword(reader: Reader): Statement | undefined {
  const { line } = reader;
  const label = reader.match(/:(\w+)\s+/y)?.[1]?.toLowerCase();
  // Attributes of a class.
  reader.take(/(\[\w+\([^)\n]*\)\]\s*)+(?=class\s)/iy);
  const word = reader.take(KEYWORD)?.toLowerCase();
  if (!word) return label ? reader.unexpected('a loop after the label') : undefined;
  const statement = (KEYWORDS[word] ?? parseFlow)(reader, line, word);
  const { kind } = statement;
  const takesLabel = kind === 'foreach' || kind === 'loop' || kind === 'switch';
  return label && takesLabel ? { ...statement, label } : statement;
}

export function parseStatement(reader: Reader): Syntax {
  return reader.nested(
    () =>
      parseConfiguration(reader) ??
      parseKeyword(reader) ??
      parseDscKeyword(reader) ??
      parsePipeline(reader),
  );
}

/** Up to a closing bracket or the end of the file. */
export function parseStatements(reader: Reader): Syntax[] {
  const statements: Syntax[] = [];
  while (!reader.separators().sees(/[)}]|$/y)) {
    statements.push(parseStatement(reader));
    const endsInBrace = reader.peek(-1) === '}';
    // Embedded instances may be listed with commas.
    if (endsInBrace && reader.inConfiguration) reader.space().take(',');
    if (!endsInBrace && !reader.space().sees(ENDS_STATEMENT)) {
      reader.unexpected('the end of the statement');
    }
  }
  return statements;
}

export function parseScript(source: string, budget: Budget): Block {
  const reader = new Reader(source, budget);
  const block = parseBlockContent(reader);
  if (!reader.done) reader.fail(`This "${reader.peek()}" closes nothing.`);
  return block;
}
