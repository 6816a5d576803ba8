import { stringify } from 'csv-stringify/sync';
import type { Actor } from '@/lib/fleet/access';
import { FleetError } from '@/lib/fleet/errors';
import type { Fleet } from '@/lib/fleet/fleet';
import type { HistoryEvent, HistoryExport } from '@/lib/fleet/shapes/history';
import { listHistory } from './list';

const MOST_EVENTS = 100_000;
const MOST_BYTES = 256 * 1024 * 1024;
const PAGE_SIZE = 500;

const COLUMNS = [
  ...['at', 'kind', 'host', 'configuration', 'revision', 'resource', 'type', 'property'],
  ...['before', 'after', 'actor', 'run', 'note'],
] as const satisfies (keyof HistoryEvent)[];

/** Values are JSON, whose quotes keep a spreadsheet from reading the mode "0644" as 644. */
function cellOf(event: HistoryEvent, column: (typeof COLUMNS)[number]): string {
  const value = event[column];
  if (value === null) return '';
  const text = column === 'before' || column === 'after' ? JSON.stringify(value) : String(value);
  // The file may well be printed to a terminal, which a host's text must not drive.
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => {
    return `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

const csvLines = (rows: string[][]) =>
  stringify(rows, { escape_formulas: true, quoted_string: true, record_delimiter: 'windows' });

const FORMATS = {
  csv: {
    type: 'text/csv; charset=utf-8',
    // The byte-order mark is what tells Excel that the file is UTF-8.
    whole: (entries: string[]) => ['\uFEFF', csvLines([[...COLUMNS]]), ...entries],
    entry: (event: HistoryEvent) => csvLines([COLUMNS.map((column) => cellOf(event, column))]),
  },
  json: {
    type: 'application/json',
    whole: (entries: string[]) => ['[\n', entries.join(',\n'), '\n]\n'],
    entry: (event: HistoryEvent) => JSON.stringify(event),
  },
};

const tooMuch = (limit: string) =>
  new FleetError('invalid', `An export holds at most ${limit}. Choose a shorter period.`);

export async function exportHistory(
  fleet: Fleet,
  actor: Actor,
  { format, ...query }: HistoryExport,
): Promise<File> {
  const { type, whole, entry } = FORMATS[format];
  // Events that arrive meanwhile can shift the pages, so each is kept by its id.
  const entries = new Map<string, string>();
  let bytes = 0;
  for (let page = 1; ; page++) {
    const { items, total } = await listHistory(fleet, actor, {
      ...query,
      page,
      pageSize: PAGE_SIZE,
    });
    if (total > MOST_EVENTS) throw tooMuch(`${MOST_EVENTS} events`);
    for (const event of items) {
      const text = entry(event);
      bytes += text.length;
      entries.set(event.id, text);
    }
    if (bytes > MOST_BYTES) throw tooMuch(`${MOST_BYTES / 1024 / 1024} MiB`);
    if (items.length < PAGE_SIZE) break;
  }
  const name = `mooring-history-${new Date().toISOString().slice(0, 10)}.${format}`;
  return new File(whole([...entries.values()]), name, { type });
}
