/** A line's indentation, the dashes of any list items that it opens, and the rest. */
const LINE = /^( *)((?:-(?: +|$)){0,8})(.*)$/gm;
const RESOURCES_KEY = /^["']?resources["']?:[ \t]*(#.*)?$/;
const OPENS_BLOCK_TEXT = /(^|: )[|>][-+\d]{0,2}$/;

interface List {
  keyColumn: number;
  itemColumn?: number;
}

/**
 * Where YAML text has its first item past `most` under `resources` keys, going by indentation.
 * Parsing takes many times as long, too long for refusing a document that is far too big.
 */
export function findExcessInstance(text: string, most: number): number | undefined {
  if (text.length < most * 2) return undefined;
  const lists: List[] = [];
  let count = 0;
  let blockTextColumn = Infinity;
  for (const { 1: indent = '', 2: dashes = '', 3: rest = '', index } of text.matchAll(LINE)) {
    const column = indent.length;
    const isBlank = dashes === '' && (rest === '' || rest.startsWith('#'));
    if (isBlank || column > blockTextColumn) continue;

    // Items may stand in the same column as their key, and anything else there ends the list.
    const reach = dashes === '' ? column : column + 1;
    while ((lists.at(-1)?.keyColumn ?? -1) >= reach) lists.pop();
    const list = lists.at(-1);
    if (list && dashes !== '' && (list.itemColumn ??= column) === column && ++count > most) {
      return index;
    }
    const keyColumn = column + dashes.length;
    if (RESOURCES_KEY.test(rest)) lists.push({ keyColumn });
    blockTextColumn = OPENS_BLOCK_TEXT.test(rest)
      ? rest.includes(':')
        ? keyColumn
        : column
      : Infinity;
  }
  return undefined;
}
