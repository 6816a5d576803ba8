import type { Transaction } from '@/lib/fleet/database/client';
import type { Fleet } from '@/lib/fleet/fleet';
import type { Report } from '@/lib/fleet/inventory/report';
import { storeHosts } from '@/lib/fleet/inventory/store';
import { checkSoon } from '@/lib/fleet/schedule/check-soon';
import { displayName, label } from '@/lib/fleet/shapes/common';
import { endpoint } from '@/lib/fleet/shapes/hosts';
import type { ClassicImportInput, ClassicImportResult } from '@/lib/fleet/shapes/imports';
import { nameKey } from '@/lib/fleet/storage/text';
import { LOCALHOST } from '@/lib/importers/classic/model';
import type { ImportedHost } from '@/lib/importers/classic/result';

const startOf = ({ files }: ClassicImportInput) => ({ file: files[0]?.name ?? '', line: 1 });

/** `localhost` meant whichever machine ran the script, and never the Mooring server. */
export function usableHosts(hosts: ImportedHost[], input: ClassicImportInput, report: Report) {
  return hosts.filter(({ name }) => {
    const isLocal = nameKey(name) === LOCALHOST || name === '.';
    const fits =
      endpoint.safeParse({ address: name }).success && displayName.safeParse(name).success;
    if (!isLocal && fits) return true;
    report.warn(
      startOf(input),
      `The node "${name}" is not the address of a host, so none is added for it. Choose the hosts to assign to.`,
    );
    return false;
  });
}

/**
 * A new host is reached by its name, once its key is confirmed. One that exists gains tags and
 * variables, and keeps how it is reached. The caller reconciles.
 */
export async function storeNodes(
  fleet: Fleet,
  tx: Transaction,
  hosts: ImportedHost[],
  input: ClassicImportInput,
  report: Report,
): Promise<ClassicImportResult['hosts']> {
  const rows = await tx.host.findMany({
    where: { nameKey: { in: hosts.map(({ name }) => nameKey(name)) } },
    select: { nameKey: true, address: true, port: true, tags: true },
  });
  const stored = new Map(rows.map((row) => [row.nameKey, row]));
  const shown: ClassicImportResult['hosts'] = [];
  for (const exists of [false, true]) {
    const listed = hosts
      .filter(({ name }) => stored.has(nameKey(name)) === exists)
      .map(({ name, tags, variables }) => {
        const { address = name, port = 22, tags: present = [] } = stored.get(nameKey(name)) ?? {};
        const added = tags.filter((tag) => label.safeParse(tag).success);
        return { ...startOf(input), name, address, port, tags: [...present, ...added], variables };
      });
    if (listed.length === 0) continue;
    const signIn = exists
      ? {}
      : { user: input.user, credential: input.credential, sudo: input.sudo };
    const settings = { files: [], dryRun: input.dryRun, keyFiles: {}, tags: [], ...signIn };
    const outcomes = await storeHosts(fleet, tx, listed, settings, report);
    await checkSoon(
      tx,
      outcomes.filter(({ action }) => action === 'update').map(({ id }) => id),
    );
    listed.forEach(({ name, tags, variables }, index) => {
      const action = outcomes[index]?.action ?? 'unchanged';
      shown.push({
        name,
        action,
        tags: [...new Set(tags)],
        variables: Object.keys(variables).length,
      });
    });
  }
  return shown;
}
