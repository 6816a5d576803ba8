import {
  createScanner,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser';
import type { Json, JsonObject } from '@/lib/engine/json/values';
import { type KeyPath, lineAt, type OpenSettings } from '@/lib/engine/resources/settings/format';
import {
  appendLine,
  indentAt,
  insertLineAfter,
  lineEnd,
  lineStart,
  removeLines,
  splice,
} from '@/lib/engine/resources/settings/splice';
import { structuredFile, valueAt } from '@/lib/engine/resources/settings/structured';

const endOf = (node: Node) => node.offset + node.length;

/** Comments and trailing commas are allowed, as many programs allow them. */
function treeOf(text: string): Node | undefined {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  if (!first) return root;
  const problem = printParseErrorCode(first.error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  throw new Error(`It is not valid JSON: ${problem} on line ${lineAt(text, first.offset)}.`);
}

function commaAfter(text: string, node: Node): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(endOf(node));
  scanner.scan();
  return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : undefined;
}

/** `indent` is that of the line that the value starts on; undefined keeps it on one line. */
function render(text: string, value: Json, indent: string | undefined): string {
  if (indent === undefined) return JSON.stringify(value);
  return JSON.stringify(value, null, indentUnit(text)).replaceAll('\n', `\n${indent}`);
}

function indentUnit(text: string): string {
  return /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
}

function startsLine(text: string, { offset }: Node): boolean {
  return text.slice(lineStart(text, offset), offset).trim() === '';
}

function addProperty(text: string, object: Node, key: string, value: Json): string {
  const last = object.children?.at(-1);
  const property = (indent?: string) => `${JSON.stringify(key)}: ${render(text, value, indent)}`;
  if (!last) {
    const outer = indentAt(text, object.offset);
    const inner = outer + indentUnit(text);
    const end = text.slice(0, endOf(object) - 1).trimEnd().length;
    return splice(text, end, endOf(object) - 1, `\n${inner}${property(inner)}\n${outer}`);
  }
  const comma = commaAfter(text, last);
  const after = comma ?? endOf(last);
  const restOfLine = text.slice(after, lineEnd(text, after));
  if (!startsLine(text, last) || !/^,?\s*(\/\/.*|\/\*.*\*\/\s*)?$/.test(restOfLine)) {
    return splice(text, endOf(last), endOf(last), `, ${property()}`);
  }
  const indent = indentAt(text, last.offset);
  const line = indent + property(indent);
  if (comma !== undefined) return insertLineAfter(text, after, `${line},`);
  return splice(insertLineAfter(text, after, line), after, after, ',');
}

function removeProperty(text: string, object: Node, property: Node): string {
  const comma = commaAfter(text, property);
  const withoutComma = comma === undefined ? text : splice(text, comma, comma + 1, '');
  const cut = splice(withoutComma, property.offset, endOf(property), '');
  const line = cut.slice(lineStart(cut, property.offset), lineEnd(cut, property.offset));
  const tidy = line.trim() === '' ? removeLines(cut, property.offset, property.offset) : cut;
  const previous = object.children?.at(-2);
  const dangling = comma === undefined && previous ? commaAfter(text, previous) : undefined;
  return dangling === undefined ? tidy : splice(tidy, dangling, dangling + 1, '');
}

function editObject(
  text: string,
  object: Node,
  [key = '', ...rest]: KeyPath,
  updated?: Json,
): string {
  const value = valueAt(updated, [key]);
  const property = object.children?.findLast((it) => it.children?.[0]?.value === key);
  const old = property?.children?.[1];
  if (!property || !old) return value === undefined ? text : addProperty(text, object, key, value);
  if (value === undefined) return removeProperty(text, object, property);
  if (rest.length > 0 && old.type === 'object') return editObject(text, old, rest, value);
  const wasOneLine = lineEnd(text, old.offset) >= endOf(old);
  const indent = wasOneLine ? undefined : indentAt(text, property.offset);
  return splice(text, old.offset, endOf(old), render(text, value, indent));
}

function parse(text: string): Json {
  const root = treeOf(text);
  return root ? (getNodeValue(root) as Json) : null;
}

function edit(text: string, path: KeyPath, updated: JsonObject): string {
  const root = treeOf(text);
  return root ? editObject(text, root, path, updated) : appendLine(text, render(text, updated, ''));
}

export const open: OpenSettings = (text) => structuredFile(text, { parse, edit });
