import type { ApiClient } from '@/lib/api/client';
import type { DriftQuery, DriftRow, Paging, Status } from '@/lib/api/types';
import { connect } from '@/lib/cli/api/connect';
import { readPages } from '@/lib/cli/api/pages';
import type { OutputOptions } from '@/lib/cli/commands/options';
import { EXIT } from '@/lib/cli/exit-code';
import { renderDrift, renderWaived } from '@/lib/cli/render/drift';
import { someNames } from '@/lib/cli/render/words';
import { printJson, printLines, printNote, printResult } from '@/lib/cli/terminal/output';

type Filter = Partial<Pick<DriftQuery, 'target' | 'configuration' | 'resource' | 'waived'>>;

const UNKNOWN: Status[] = ['unreachable', 'failed', 'stale', 'unchecked'];

const byId = ({ id }: { id: string }) => id;

async function readRows(client: ApiClient, filter: Filter): Promise<DriftRow[]> {
  const readPage = (paging: Paging) => client.drift.list({ ...filter, ...paging });
  return (await readPages(readPage, byId)).items;
}

async function printRows(client: ApiClient, filter: Filter): Promise<number> {
  const rows = await readRows(client, filter);
  printJson(rows);
  return rows.length;
}

async function printGroups(client: ApiClient, filter: Filter): Promise<number> {
  const readPage = (paging: Paging) => client.drift.groups({ ...filter, ...paging });
  const { items } = await readPages(readPage, byId);
  printLines(renderDrift(items));
  return items.length;
}

/** An empty list must not pass for "compliant" where nobody could look. */
async function noteUnknownHosts(client: ApiClient, { target, configuration }: Filter) {
  const pages = await Promise.all(
    UNKNOWN.map(async (status) => ({
      status,
      ...(await client.hosts.list({ target, configuration, status, pageSize: 8 })),
    })),
  );
  const found = pages.filter(({ total }) => total > 0);
  for (const { status, items, total } of found) {
    const names = items.map(({ name }) => name);
    printNote(`Not known (${status}): ${someNames(names, total)}.`);
  }
  return found.map(({ status }) => status);
}

/** A host is pending from the moment of a push, before a check has listed what differs. */
async function noteUnread(client: ApiClient, { target, configuration }: Filter): Promise<boolean> {
  const query = { target, configuration, status: 'pending', pageSize: 8 } as const;
  const { items, total } = await client.hosts.list(query);
  const names = items.map(({ name }) => name);
  if (total > 0) printNote(`Not checked since a change: ${someNames(names, total)}.`);
  return total > 0;
}

async function noteIfNoHosts(client: ApiClient, { target, configuration }: Filter) {
  const { total } = await client.hosts.list({ target, configuration, pageSize: 1 });
  if (total === 0) printNote('No host matches.');
}

export async function listDrift({ outputFormat, ...filter }: Filter & OutputOptions) {
  const client = connect();
  if (filter.waived) {
    printResult({ outputFormat }, await readRows(client, filter), renderWaived);
    return EXIT.ok;
  }
  const differing = await (outputFormat === 'json' ? printRows : printGroups)(client, filter);
  const unknown = await noteUnknownHosts(client, filter);
  if (unknown.includes('unreachable') || unknown.includes('failed')) return EXIT.failure;
  if (differing > 0) return EXIT.differences;
  await noteIfNoHosts(client, filter);
  return !filter.resource && (await noteUnread(client, filter)) ? EXIT.differences : EXIT.ok;
}
