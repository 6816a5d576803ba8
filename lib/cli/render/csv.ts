import { stringify } from 'csv-stringify/sync';
import type { HistoryEvent } from '@/lib/api/types';
import { safeJson, safeText } from '@/lib/cli/terminal/safe-text';

const COLUMNS = [
  ...['at', 'kind', 'host', 'configuration', 'revision', 'resource', 'type', 'property'],
  ...['before', 'after', 'actor', 'run', 'note'],
] as const satisfies (keyof HistoryEvent)[];

/** Values are JSON, whose quotes keep a spreadsheet from reading the mode "0644" as 644. */
function cellOf(event: HistoryEvent, column: (typeof COLUMNS)[number]): string {
  const value = event[column];
  if (value === null) return '';
  return column === 'before' || column === 'after' ? safeJson(value) : safeText(String(value));
}

export function historyAsCsv(events: HistoryEvent[]): string {
  const rows = events.map((event) => COLUMNS.map((column) => cellOf(event, column)));
  // The byte-order mark is what tells Excel that the file is UTF-8.
  return stringify([[...COLUMNS], ...rows], {
    bom: true,
    escape_formulas: true,
    quoted_string: true,
    record_delimiter: 'windows',
  });
}
