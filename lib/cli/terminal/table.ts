import stringWidth from 'string-width';
import { style } from './colour';

const GAP = 2;

/** Aligns cells by the width they take on screen, whatever their colours or script. */
export function alignRows(rows: string[][]): string[] {
  const measured = rows.map((row) => row.map((text) => ({ text, width: stringWidth(text) })));
  const widths: number[] = [];
  for (const row of measured) {
    row.forEach(({ width }, column) => (widths[column] = Math.max(widths[column] ?? 0, width)));
  }
  return measured.map((row) =>
    row
      .map(({ text, width }, column) => text + ' '.repeat((widths[column] ?? 0) - width + GAP))
      .join('')
      .trimEnd(),
  );
}

/** A table with a column for each heading. A column that is empty in every row is left out. */
export function table<Row>(rows: Row[], columns: Record<string, (row: Row) => string>): string[] {
  const filled = Object.entries(columns)
    .map(([heading, cell]) => ({ heading, cells: rows.map(cell) }))
    .filter(({ cells }) => cells.some((cell) => cell !== ''));
  if (filled.length === 0) return [];
  return alignRows([
    filled.map(({ heading }) => style('dim', heading.toUpperCase())),
    ...rows.map((_row, index) => filled.map(({ cells }) => cells[index] ?? '')),
  ]);
}

export const indent = (lines: string[]) => lines.map((line) => (line === '' ? '' : `  ${line}`));

const graphemes = new Intl.Segmenter();

/** Cuts plain text to a width on screen. */
export function shorten(text: string, width: number): string {
  // No character is narrower than a column for every 16 code units, so more need not be measured.
  const head = text.slice(0, width * 16);
  if (head === text && stringWidth(text) <= width) return text;
  let kept = '';
  let used = 0;
  for (const { segment } of graphemes.segment(head)) {
    used += stringWidth(segment);
    if (used >= width) break;
    kept += segment;
  }
  return `${kept}…`;
}
