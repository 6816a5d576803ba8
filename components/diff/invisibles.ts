/** Text as it is, or a `symbol` or `name` to show in place of a character that has no shape. */
type Glyphs = { kind: 'text' | 'symbol' | 'name'; text: string };

const SHAPELESS = /((?![ \t\n])[\p{Cc}\p{Cf}\p{Z}\u{FE00}-\u{FE0D}\u{3164}])/u;

const NAMES: Record<string, string | undefined> = {
  '\r': 'CR',
  '\0': 'NUL',
  '\x1b': 'ESC',
  '\u00a0': 'NBSP',
  '\u200b': 'ZWSP',
  '\ufeff': 'BOM',
};

function nameOf(character: string): string {
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  return NAMES[character] ?? `U+${code}`;
}

function withBlanksDrawn(text: string): Glyphs[] {
  const start = text.search(/[^ \t]|$/);
  let end = text.length;
  while (end > start && ' \t'.includes(text.charAt(end - 1))) end--;
  const draw = (blanks: string) => blanks.replaceAll(' ', '·').replaceAll('\t', '→');
  return [
    { kind: 'symbol', text: draw(text.slice(0, start)) },
    { kind: 'text', text: text.slice(start, end) },
    { kind: 'symbol', text: draw(text.slice(end)) },
  ];
}

/**
 * Control and zero-width characters are always named, since they can also reorder or hide text.
 * With `drawBlanks`, spaces and tabs at either end are drawn too.
 */
export function revealInvisibles(text: string, drawBlanks: boolean): Glyphs[] {
  return text
    .split(SHAPELESS)
    .flatMap((part, index): Glyphs[] => {
      if (index % 2 === 1) return [{ kind: 'name', text: nameOf(part) }];
      return drawBlanks ? withBlanksDrawn(part) : [{ kind: 'text', text: part }];
    })
    .filter((glyphs) => glyphs.text !== '');
}
