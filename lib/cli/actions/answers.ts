import type { ApiClient } from '@/lib/api/client';
import type { Acceptance, DriftRow, Paging } from '@/lib/api/types';
import { connect } from '@/lib/cli/api/connect';
import { readPages } from '@/lib/cli/api/pages';
import type { OutputOptions } from '@/lib/cli/commands/options';
import { renderChange } from '@/lib/cli/render/values';
import { count, formatTime, someNames } from '@/lib/cli/render/words';
import { printResult } from '@/lib/cli/terminal/output';

interface Choice extends OutputOptions {
  target?: string;
  configuration?: string;
  resource?: string;
  property?: string;
}

const properties = (number: number) => count(number, 'property', 'properties');

async function pickRows(client: ApiClient, pick: Choice, waived = false) {
  const { target, configuration, resource, property } = pick;
  if (!(target ?? configuration ?? resource ?? property)) {
    throw new Error('Say which drift: --target, --configuration, --resource or --property.');
  }
  const readPage = (paging: Paging) =>
    client.drift.list({ target, configuration, resource, waived, ...paging });
  const { items } = await readPages(readPage, ({ id }) => id);
  const [first, ...others] = items.filter((row) => !property || row.property === property);
  if (first) return [first, ...others] as const;
  const listing = waived ? 'mooring drift --waived' : 'mooring drift';
  throw new Error(
    `No ${waived ? 'waived ' : ''}drift matches. \`${listing}\` lists what there is.`,
  );
}

const idsOf = (rows: readonly DriftRow[]) => ({ drift: rows.map(({ id }) => id) });

export async function waive(options: Choice & { reason: string; until: string }): Promise<void> {
  const client = connect();
  const { reason, until: expiresAt } = options;
  const rows = await pickRows(client, options);
  const result = await client.drift.waive({ ...idsOf(rows), reason, expiresAt });
  printResult(options, result, () => [
    `Waived ${properties(result.count)} until ${formatTime(expiresAt)}.`,
  ]);
}

export async function unwaive(options: Choice): Promise<void> {
  const client = connect();
  const result = await client.drift.unwaive(idsOf(await pickRows(client, options, true)));
  printResult(options, result, () => [`Ended the waiver of ${properties(result.count)}.`]);
}

export async function resume(options: Choice): Promise<void> {
  const client = connect();
  const rows = (await pickRows(client, options)).filter(({ paused }) => paused !== null);
  if (rows.length === 0) throw new Error('Auto-correct has not paused on any of that drift.');
  const result = await client.drift.resume(idsOf(rows));
  printResult(options, result, () => [`Resumed auto-correct on ${properties(rows.length)}.`]);
}

function renderAcceptance({ document, variable, hosts }: Acceptance, dryRun?: boolean): string[] {
  const key = variable && [variable.name, ...variable.path].join('.');
  return [
    ...(document ? renderChange({ ...document, property: 'document' }) : []),
    ...(variable ? renderChange({ ...variable, property: `variable ${key}` }) : []),
    `This ${dryRun ? 'would change' : 'changed'} what is declared for ${count(hosts, 'host')}.`,
  ];
}

interface AcceptOptions extends Choice {
  as: 'variable' | 'revision';
  dryRun?: boolean;
  message?: string;
}

export async function accept(options: AcceptOptions): Promise<void> {
  const client = connect();
  const { as, dryRun, message } = options;
  const rows = await pickRows(client, options);
  const [first] = rows;
  // A revision settles the same drift on every host, but a variable belongs to one.
  if (rows.some((row) => (as === 'revision' ? row.group !== first.group : row !== first))) {
    const found = rows.map((row) => `${row.property} of ${row.resource} on ${row.host}`);
    throw new Error(`Drift is accepted one value at a time. Choose among: ${someNames(found)}.`);
  }
  const { id: drift, group } = first;
  const result = await client.drift.accept({ drift, group, as, dryRun, message });
  printResult(options, result, () => renderAcceptance(result, dryRun));
}
