import type { HistoryQuery } from '@/lib/api/types';
import { connect } from '@/lib/cli/api/connect';
import type { OutputOptions } from '@/lib/cli/commands/options';
import { renderHistory, renderHistoryInFull } from '@/lib/cli/render/history';
import { printResult } from '@/lib/cli/terminal/output';
import { readNewest } from './listing';

interface Options extends Omit<HistoryQuery, 'from' | 'to' | 'page' | 'pageSize'> {
  outputFormat: OutputOptions['outputFormat'] | 'csv';
  since?: string;
  until?: string;
  diff?: boolean;
  limit?: number;
}

export async function listHistory(options: Options): Promise<void> {
  const { since, until, diff, limit, outputFormat, ...filter } = options;
  const client = connect();
  const events = await readNewest(
    (paging) => client.history.list({ ...filter, from: since, to: until, ...paging }),
    { limit, outputFormat },
  );
  if (outputFormat !== 'csv') {
    return printResult({ outputFormat }, events, diff ? renderHistoryInFull : renderHistory);
  }
  const { historyAsCsv } = await import('@/lib/cli/render/csv');
  process.stdout.write(historyAsCsv(events));
}
