import {
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Pair,
  parseDocument,
  type Range,
  stringify,
  type YAMLMap,
} from 'yaml';
import type { Json, JsonObject } from '@/lib/engine/json/values';
import { type KeyPath, lineAt, type OpenSettings } from '@/lib/engine/resources/settings/format';
import {
  appendLine,
  insertLineAfter,
  lineStart,
  removeLines,
  splice,
} from '@/lib/engine/resources/settings/splice';
import { structuredFile, valueAt } from '@/lib/engine/resources/settings/structured';

// Printing the parsed document would restyle the whole file, so only the changed range is printed.

/** `compat` quotes `yes` and `0644`, which most programs would read as YAML 1.1. */
const STYLE = { compat: 'yaml-1.1', lineWidth: 0, aliasDuplicateObjects: false };
const ONE_LINE = {
  ...STYLE,
  collectionStyle: 'flow',
  flowCollectionPadding: false,
  blockQuote: false,
  doubleQuotedAsJSON: true,
} as const;

function documentOf(text: string) {
  const document = parseDocument(text, { merge: true, prettyErrors: false, logLevel: 'error' });
  const [error] = document.errors;
  if (error?.code === 'MULTIPLE_DOCS') throw new Error('It holds more than one YAML document.');
  if (error) {
    throw new Error(`It is not valid YAML: ${error.message} (line ${lineAt(text, error.pos[0])}).`);
  }
  return document;
}

const rangeOf = (node: unknown): Range => (isNode(node) && node.range) || [0, 0, 0];
const isBlockMap = (node: unknown): node is YAMLMap => isMap(node) && !node.flow;

/** Where a node's own text ends, before any comment or blank line that follows it. */
function endOf(text: string, node: unknown): number {
  const lastPair = isBlockMap(node) ? node.items.at(-1) : undefined;
  if (lastPair) return endOfPair(text, lastPair);
  if (isSeq(node) && !node.flow) return endOf(text, node.items.at(-1));
  return text.slice(0, rangeOf(node)[1]).trimEnd().length;
}

function endOfPair(text: string, { key, value }: Pair): number {
  return Math.max(endOf(text, key), endOf(text, value));
}

/** The first line is not indented. */
function renderPair(key: string, value: Json, indent: string): string {
  // Blank space at the edges of a block of text would merge with the lines around it.
  const hasLooseEdge = /(\\[nt]| )(\\n)?"|"(\\[nt]| )/.test(
    JSON.stringify(value).replace(/(\w)\\n"/g, '$1"'),
  );
  const style = {
    ...STYLE,
    blockQuote: !hasLooseEdge,
    doubleQuotedAsJSON: true,
    singleQuote: false,
  };
  return stringify({ [key]: value }, style)
    .trimEnd()
    .replace(/\n(?=.)/g, `\n${indent}`);
}

function renderInline(value: Json, old: unknown): string {
  const wasQuoted = isScalar(old) && (old.type === 'QUOTE_DOUBLE' || old.type === 'QUOTE_SINGLE');
  const defaultStringType = wasQuoted ? old.type : 'PLAIN';
  return stringify(value, { ...ONE_LINE, defaultStringType, defaultKeyType: 'PLAIN' }).trimEnd();
}

function replaceValue(text: string, pair: Pair, key: string, value: Json, indent: string): string {
  const old = pair.value;
  const [start, end] = [rangeOf(old)[0], endOf(text, old)];
  const isBlock = isBlockMap(old) || (isSeq(old) && !old.flow) || '|>'.includes(text.charAt(start));
  const inline = renderInline(value, old);
  const suitsLine = typeof value !== 'object' || isMap(old) || isSeq(old);
  if (end > start && !isBlock && suitsLine && !inline.includes('\n')) {
    return splice(text, start, end, inline);
  }
  const [from, to] = [rangeOf(pair.key)[0], endOfPair(text, pair)];
  const comment = /^[ \t]+#.*/.exec(text.slice(to))?.[0] ?? '';
  const rendered = renderPair(key, value, indent).replace(/$/m, () => comment);
  return splice(text, from, to + comment.length, rendered);
}

function editMap(text: string, map: YAMLMap, [key = '', ...rest]: KeyPath, updated?: Json): string {
  const value = valueAt(updated, [key]);
  const firstKey = rangeOf(map.items[0]?.key)[0];
  const indent = ' '.repeat(firstKey - lineStart(text, firstKey));
  const pair = map.items.find((it) => isScalar(it.key) && String(it.key.value) === key);
  if (!pair) {
    if (value === undefined) return text;
    return insertLineAfter(text, endOf(text, map), indent + renderPair(key, value, indent));
  }
  if (value === undefined) return removeLines(text, rangeOf(pair.key)[0], endOfPair(text, pair));
  const isEmptied = JSON.stringify(value) === '{}';
  if (rest.length > 0 && isBlockMap(pair.value) && !isEmptied) {
    return editMap(text, pair.value, rest, value);
  }
  return replaceValue(text, pair, key, value, indent);
}

function edit(text: string, path: KeyPath, updated: JsonObject): string {
  const { contents } = documentOf(text);
  if (isBlockMap(contents)) return editMap(text, contents, path, updated);
  const [start, end] = rangeOf(contents);
  if (end > start) return splice(text, start, end, renderInline(updated, contents));
  const key = path[0] ?? '';
  return appendLine(text, renderPair(key, updated[key] ?? null, ''));
}

/** The detour through JSON turns timestamps and the like into plain values. */
const parse = (text: string) => JSON.parse(JSON.stringify(documentOf(text).toJS() ?? null)) as Json;

export const open: OpenSettings = (text) => structuredFile(text, { parse, edit });
