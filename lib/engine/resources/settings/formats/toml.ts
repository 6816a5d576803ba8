import { type AST, getStaticTOMLValue, ParseError, parseTOML } from 'toml-eslint-parser';
import { isJsonObject, type Json, type JsonObject } from '@/lib/engine/json/values';
import type { KeyPath, OpenSettings } from '@/lib/engine/resources/settings/format';
import {
  appendLine,
  indentAt,
  insertLineAfter,
  lineStart,
  removeLines,
  splice,
} from '@/lib/engine/resources/settings/splice';
import { structuredFile, valueAt } from '@/lib/engine/resources/settings/structured';

interface Table {
  path: KeyPath;
  /** Undefined for the keys at the top of the file. */
  header?: AST.TOMLTable;
  pairs: { path: KeyPath; node: AST.TOMLKeyValue }[];
}

const startsWith = (path: KeyPath, prefix: KeyPath) => prefix.every((key, at) => path[at] === key);

function tablesOf(text: string): Table[] {
  let body: AST.TOMLTopLevelTable['body'];
  try {
    body = parseTOML(text).body[0].body;
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    throw new Error(`It is not valid TOML: ${error.message} (line ${error.lineNumber}).`);
  }
  const table = (path: KeyPath, nodes: AST.TOMLKeyValue[], header?: AST.TOMLTable): Table => {
    const pairs = nodes.map((node) => ({ path: [...path, ...getStaticTOMLValue(node.key)], node }));
    return { path, header, pairs };
  };
  const headers = body.filter((node) => node.type === 'TOMLTable');
  return [
    table(
      [],
      body.filter((node) => node.type === 'TOMLKeyValue'),
    ),
    ...headers.map((header) => table(header.resolvedKey.map(String), header.body, header)),
  ];
}

/** Objects have no prototype, so that any key is only a key. */
function put(root: JsonObject, path: readonly (string | number)[], value: Json): void {
  let holder = root;
  path.forEach((key, at) => {
    const next = path[at + 1];
    const container = typeof next === 'number' ? [] : Object.create(null);
    holder = (holder[key] ??= next === undefined ? value : container) as JsonObject;
  });
}

function objectOf(pairs: AST.TOMLKeyValue[], into: JsonObject, at: (string | number)[] = []) {
  for (const { key, value } of pairs)
    put(into, [...at, ...getStaticTOMLValue(key)], valueOf(value));
  return into;
}

/** Dates, `inf` and `nan` read as the text that the file has. */
function valueOf(node: AST.TOMLContentNode): Json {
  if (node.type === 'TOMLArray') return node.elements.map(valueOf);
  if (node.type === 'TOMLInlineTable') return objectOf(node.body, Object.create(null));
  if ('datetime' in node) return node.datetime;
  return node.kind === 'float' && !Number.isFinite(node.value) ? node.number : node.value;
}

function parse(text: string): Json {
  const data: JsonObject = Object.create(null);
  for (const { header, pairs } of tablesOf(text)) {
    if (header) put(data, header.resolvedKey, Object.create(null));
    objectOf(
      pairs.map(({ node }) => node),
      data,
      header?.resolvedKey,
    );
  }
  return data;
}

const renderString = (text: string) => JSON.stringify(text).replaceAll('\x7f', '\\u007F');
const renderKey = (path: KeyPath) =>
  path.map((key) => (/^[\w-]+$/.test(key) ? key : renderString(key))).join('.');

/** A value keeps the type of the `old` one where JSON cannot tell them apart. */
function render(value: Json, old?: AST.TOMLContentNode): string {
  if (value === null) throw new Error('TOML has no null to put in a list.');
  if (Array.isArray(value)) return `[${value.map((item) => render(item)).join(', ')}]`;
  if (isJsonObject(value)) {
    const oldPairs = old?.type === 'TOMLInlineTable' ? old.body : [];
    const pairs = Object.entries(value).map(([key, item]) => {
      const pair = oldPairs.find((it) => getStaticTOMLValue(it.key).join('.') === key);
      return `${renderKey([key])} = ${render(item, pair?.value)}`;
    });
    return pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}';
  }
  if (typeof value === 'string') {
    const isDate = old && 'datetime' in old && /^\d\d[\d:.TZ +-]+$/.test(value);
    return isDate ? value : renderString(value);
  }
  const wasFloat = old?.type === 'TOMLValue' && old.kind === 'float';
  return wasFloat && /^-?\d+$/.test(String(value)) ? `${value}.0` : String(value);
}

/** Removes the pairs and tables at and under `path`. */
function removeAll(text: string, tables: Table[], path: KeyPath): string {
  const nodes = tables.flatMap((table): (AST.TOMLTable | AST.TOMLKeyValue)[] => {
    if (table.header && startsWith(table.path, path)) return [table.header];
    return table.pairs.filter((pair) => startsWith(pair.path, path)).map(({ node }) => node);
  });
  return nodes.reduceRight((rest, { range }) => removeLines(rest, ...range), text);
}

function add(text: string, path: KeyPath, value: Json): string {
  const parent = path.slice(0, -1);
  const tables = tablesOf(text);
  const [table] = tables
    .filter((it) => startsWith(parent, it.path))
    .sort((left, right) => right.path.length - left.path.length);
  const depth = table?.path.length ?? 0;
  const pairFrom = (from: number) => `${renderKey(path.slice(from))} = ${render(value)}`;

  // A table that dotted keys have made cannot be given a header too.
  const relative = table?.pairs.findLast((pair) => startsWith(pair.path, path.slice(0, depth + 1)));
  if (depth < parent.length && !relative) {
    const gap = text.trim() === '' ? '' : '\n';
    return appendLine(text, `${gap}[${renderKey(parent)}]\n${pairFrom(parent.length)}`);
  }
  const last = (relative ?? table?.pairs.at(-1))?.node ?? table?.header;
  if (last)
    return insertLineAfter(text, last.range[1], indentAt(text, last.range[0]) + pairFrom(depth));
  const firstHeader = tables[1]?.header;
  if (!firstHeader) return appendLine(text, pairFrom(0));
  // Above the comments that introduce the first table.
  const above = text
    .slice(0, lineStart(text, firstHeader.range[0]))
    .replace(/(?<=^|\n)(#.*\r?\n)+$/, '');
  return splice(text, above.length, above.length, `${pairFrom(0)}\n\n`);
}

function edit(text: string, path: KeyPath, updated: JsonObject): string {
  const tables = tablesOf(text);
  const holder = tables.flatMap(({ pairs }) => pairs).find((pair) => startsWith(path, pair.path));
  const held = holder && valueAt(updated, holder.path);
  if (holder && held !== undefined) {
    return splice(text, ...holder.node.value.range, render(held, holder.node.value));
  }
  const rest = removeAll(text, tables, path);
  const value = valueAt(updated, path);
  return value === undefined ? rest : add(rest, path, value);
}

export const open: OpenSettings = (text) => structuredFile(text, { parse, edit });
