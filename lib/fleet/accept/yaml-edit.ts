import { isDeepStrictEqual } from 'node:util';
import { isMap, isScalar, parseDocument, stringify, type Node, type YAMLMap } from 'yaml';
import type { Json } from '@/lib/engine/json/values';
import { FleetError } from '@/lib/fleet/errors';

// The library can only print a whole document anew. These edits touch no byte but the value's.

export type KeyPath = (string | number)[];

const startOf = (node: unknown) => (node as Node).range?.[0] ?? 0;

const lineStart = (text: string, offset: number) => text.lastIndexOf('\n', offset - 1) + 1;

const indentAt = (text: string, offset: number) => ' '.repeat(offset - lineStart(text, offset));

/** `key: value` as block YAML, for a key that stands at `indent`. */
function blockEntry(key: string, value: Json, indent: string): string {
  const lines = stringify({ [key]: value }, { lineWidth: 0 }).replace(/\n$/, '');
  return lines.replace(/\n(?=.)/g, `\n${indent}`);
}

function replacements(text: string, map: YAMLMap, key: string, value: Json): string[] {
  const pair = map.items.find((item) => isScalar(item.key) && String(item.key.value) === key);
  const old = pair?.value as Node;
  const [keyStart, keyEnd] = (pair?.key as Node).range ?? [0, 0];
  const [start, end] = old.range ?? [0, 0];
  const ending = text.slice(start, end).endsWith('\n') ? '\n' : '';
  const entry = blockEntry('k', value, indentAt(text, keyStart)).slice('k'.length);
  const withEntry = text.slice(0, keyEnd) + entry + ending + text.slice(end);
  const inPlace = (written: string) => text.slice(0, start) + written + ending + text.slice(end);

  const asJson = inPlace(JSON.stringify(value));
  const style = isScalar(old) ? old.type : undefined;
  if (style === 'QUOTE_SINGLE' && typeof value === 'string') {
    return [inPlace(`'${value.replaceAll("'", "''")}'`), withEntry, asJson];
  }
  return map.flow || style === 'QUOTE_DOUBLE' ? [asJson] : [withEntry, asJson];
}

function insertions(text: string, map: YAMLMap, key: string, value: Json): string[] {
  const last = map.items.at(-1);
  const asJson = `${JSON.stringify(key)}: ${JSON.stringify(value)}`;
  const insert = (at: number, written: string) => [text.slice(0, at) + written + text.slice(at)];
  if (!last) return insert(startOf(map) + 1, asJson);

  // Before the last entry, as the end of one cannot be told from the comments that follow it.
  const at = startOf(last.key);
  const indent = indentAt(text, at);
  const hasOwnLine = text.slice(lineStart(text, at), at) === indent;
  if (map.flow) return insert(at, `${asJson},${hasOwnLine ? `\n${indent}` : ' '}`);
  const comments = hasOwnLine
    ? /(?:^ *#.*\n)*$(?!\n|.)/m.exec(text.slice(0, lineStart(text, at)))
    : null;
  const entry = blockEntry(key, value, indent);
  return comments
    ? insert(comments.index, `${indent}${entry}\n`)
    : insert(at, `${entry}\n${indent}`);
}

/** Sets one value in YAML or JSON text, keeping comments and layout. The map around it must exist. */
export function withValue(text: string, path: KeyPath, value: Json): string {
  const document = parseDocument(text);
  const map = document.getIn(path.slice(0, -1), true) ?? document.contents;
  const key = String(path.at(-1));
  const edits = !isMap(map)
    ? []
    : (map.has(key) ? replacements : insertions)(text, map, key, value);

  const wanted = parseDocument(JSON.stringify(document.toJS()));
  wanted.setIn(path, wanted.createNode(value));
  // The first spelling that reads back right. An anchor that shares the value fails them all.
  const edited = edits.find((candidate) => {
    const parsed = parseDocument(candidate);
    return parsed.errors.length === 0 && readsAs(parsed, wanted.toJS());
  });
  if (edited !== undefined) return edited;
  const why = 'it may be shared through a YAML anchor';
  throw new FleetError('invalid', `${key} cannot be changed alone; ${why}. Edit the document.`);
}

function readsAs(document: ReturnType<typeof parseDocument>, wanted: unknown): boolean {
  try {
    return isDeepStrictEqual(document.toJS(), wanted);
  } catch {
    return false;
  }
}
