import { CsvError, parse } from 'csv-parse/sync';
import { readHeader, type Column } from './columns';

const DELIMITERS = [',', ';', '\t', '|'];

/** How far down a title and notes may push the header. */
const LINES_BEFORE_HEADER = 30;

export interface Row {
  line: number;
  cells: string[];
}

export interface Header {
  line: number;
  delimiter: string;
  columns: Column[];
}

/** Without padding, invisible characters, or the marks by which a spreadsheet keeps text as text. */
function cleanCell(cell: string): string {
  return cell
    .replace(/[\u200B\u200E\u200F\u2060\uFEFF]/g, '')
    .replace(/[\u00A0\u202F]/g, ' ')
    .trim()
    .replace(/^="(.*)"$/s, '$1')
    .replace(/^'(?=[\d=+@-][^']*$)/, '')
    .normalize();
}

/** The rows that are not blank. With a misplaced quote, those before it and its line. */
export function readRows(text: string, delimiter: string, firstLine = 1) {
  const rows: Row[] = [];
  let line = firstLine;
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      on_record: (record: string[], { lines }) => {
        const cells = record.map(cleanCell);
        if (cells.some(Boolean)) rows.push({ line, cells });
        line = firstLine + lines;
        return null;
      },
    });
    return { rows };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return { rows, brokenLine: line };
  }
}

const knownColumns = ({ columns }: Header) => columns.filter(({ kind }) => kind === 'field').length;

/** The line and delimiter that give the most known columns. */
export function findHeader(text: string): Header | undefined {
  const lines = text.split('\n', LINES_BEFORE_HEADER);
  const declared = /^"?sep=(.)/i.exec(text)?.[1];
  const candidates = lines.flatMap((line, index) =>
    (declared ? [declared] : DELIMITERS).flatMap((delimiter, rank) => {
      if (rank > 0 && !line.includes(delimiter)) return [];
      const columns = readHeader(readRows(line, delimiter).rows[0]?.cells ?? []);
      return columns ? [{ line: index + 1, delimiter, columns }] : [];
    }),
  );
  return candidates.sort((left, right) => knownColumns(right) - knownColumns(left))[0];
}
