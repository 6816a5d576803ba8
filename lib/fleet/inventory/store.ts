import { sameJson, type Json, type JsonObject } from '@/lib/engine/json/values';
import type { Transaction } from '@/lib/fleet/database/client';
import type { Fleet } from '@/lib/fleet/fleet';
import type { Host } from '@/lib/fleet/generated/client';
import { NO_PROBLEM } from '@/lib/fleet/hosts/contact';
import { distinctTags } from '@/lib/fleet/hosts/settings';
import { UNCONFIRMED } from '@/lib/fleet/hosts/target';
import type { ImportedHost, InventoryImport } from '@/lib/fleet/shapes/inventory';
import { raw } from '@/lib/fleet/storage/sql';
import { nameKey, storable, storableObject } from '@/lib/fleet/storage/text';
import { ensureEnvironment } from '@/lib/fleet/variables/environments';
import type { InventoryHost } from '@/lib/importers/inventory';
import { fittingHosts } from './check';
import { credentialPicker } from './credentials';
import type { Report } from './report';

/** The columns that an import sets, and what people call them. */
const SETTINGS = {
  address: 'address',
  port: 'port',
  user: 'user',
  credentialId: 'credential',
  sudo: 'sudo',
  sealedSudoPassword: 'sudoPassword',
  jumpId: 'jump',
  environmentId: 'environment',
  tags: 'tags',
  variables: 'variables',
  keyFingerprint: 'hostKey',
} as const;

type Column = keyof typeof SETTINGS;
type StoredHost = Omit<Host, 'facts'>;

export type Outcome = Pick<ImportedHost, 'action' | 'changes'> & { id: number };

/** A key that is pinned is never replaced by a file. */
function keyColumns(host: InventoryHost, stored: StoredHost | undefined, report: Report) {
  const { algorithm = null, fingerprint = UNCONFIRMED } = host.hostKey ?? {};
  if (!stored || stored.keyFingerprint === UNCONFIRMED) {
    return { keyAlgorithm: algorithm, keyFingerprint: fingerprint };
  }
  if (host.hostKey && fingerprint !== stored.keyFingerprint) {
    report.warn(host, `${host.name} keeps its key ${stored.keyFingerprint}, not ${fingerprint}.`);
  }
  return { keyAlgorithm: stored.keyAlgorithm, keyFingerprint: stored.keyFingerprint };
}

/** Returns the function that gives a host's columns. What the files do not mention is kept. */
async function columnMaker(fleet: Fleet, tx: Transaction, input: InventoryImport, report: Report) {
  const pickCredential = await credentialPicker(fleet, tx, input, report);
  const environments = new Map<string, number>();

  async function environmentId(name: string): Promise<number> {
    const id = environments.get(name) ?? (await ensureEnvironment(tx, name)).id;
    environments.set(name, id);
    return id;
  }

  function sealedSudoPassword(sealed: string | null = null): string | null {
    const password = input.sudoPassword;
    const isSame = password === undefined || (sealed && fleet.vault.open(sealed) === password);
    return isSame ? sealed : fleet.vault.seal(password);
  }

  return async (host: InventoryHost, stored?: StoredHost) => {
    const user = host.user ?? input.user ?? stored?.user;
    if (!user) report.warn(host, 'Hosts without a user are signed in to as root.');
    const environment = host.environment ?? input.environment;
    const tags = host.tags.length > 0 ? host.tags : (stored?.tags ?? []);
    return {
      ...keyColumns(host, stored, report),
      address: host.address,
      port: host.port,
      user: user ?? 'root',
      credentialId: await pickCredential(host, stored?.credentialId),
      sudo: host.sudo ?? input.sudo ?? stored?.sudo ?? false,
      sealedSudoPassword: sealedSudoPassword(stored?.sealedSudoPassword),
      environmentId: environment
        ? await environmentId(environment)
        : (stored?.environmentId ?? null),
      tags: distinctTags([...tags, ...input.tags]),
      variables: { ...(stored?.variables as JsonObject), ...storableObject(host.variables) },
    };
  };
}

/** One statement however many there are, since every other change to the fleet waits for this one. */
function upsert(tx: Transaction, rows: JsonObject[]) {
  const columns = ['keyAlgorithm', ...Object.keys(SETTINGS)].filter((name) => name !== 'jumpId');
  const list = (prefix: string) => raw(columns.map((name) => `${prefix}"${name}"`).join());
  return tx.$queryRaw<{ id: number; nameKey: string }[]>`
    INSERT INTO "Host" (name, "nameKey", ${list('')})
    SELECT name, "nameKey", ${list('')}
    FROM json_populate_recordset(NULL::"Host", ${JSON.stringify(rows.map(storableObject))}::json)
    ON CONFLICT ("nameKey") DO UPDATE SET (${list('')}) = (${list('excluded.')})
    RETURNING id, "nameKey"`;
}

function changesOf(before: StoredHost, after: Record<Column, unknown>): string[] {
  return (Object.keys(SETTINGS) as Column[])
    .filter((column) => !sameJson(before[column] as Json, after[column] as Json))
    .map((column) => SETTINGS[column]);
}

/** A problem at another address, or for want of a key, says nothing about the host as it is now. */
async function forgetProblems(tx: Transaction, rows: StoredHost[], outcomes: Outcome[]) {
  const troubled = new Set(rows.filter(({ problemKind }) => problemKind).map(({ id }) => id));
  const moved = outcomes.filter(
    ({ id, changes }) =>
      troubled.has(id) && changes.some((change) => ['address', 'port', 'hostKey'].includes(change)),
  );
  await tx.host.updateMany({ where: { id: { in: moved.map(({ id }) => id) } }, data: NO_PROBLEM });
}

/** Adds and updates the hosts, and says what became of each, in their order. */
export async function storeHosts(
  fleet: Fleet,
  tx: Transaction,
  listed: InventoryHost[],
  input: InventoryImport,
  report: Report,
): Promise<Outcome[]> {
  const rows = await tx.host.findMany({ where: { nameKey: { not: null } }, omit: { facts: true } });
  const stored = new Map(rows.map((row) => [row.nameKey, row]));
  const columnsOf = await columnMaker(fleet, tx, input, report);

  const plans = [];
  for (const host of fittingHosts(listed, rows, report)) {
    const before = stored.get(nameKey(host.name));
    plans.push({ host, before, columns: await columnsOf(host, before) });
  }
  const written = await upsert(
    tx,
    plans
      .filter(
        ({ before, columns }) => !before || changesOf(before, { ...before, ...columns }).length > 0,
      )
      .map(({ host: { name }, columns }) => ({ ...columns, name, nameKey: nameKey(name) })),
  );

  // Only now does every jump host have an id.
  const ids = new Map([...rows, ...written].map((row) => [row.nameKey, row.id]));
  const idOf = (name = '') => ids.get(nameKey(storable(name)));
  const hosts = plans.map((plan) => ({
    ...plan,
    id: idOf(plan.host.name) ?? 0,
    jumpId: idOf(plan.host.jump) ?? plan.before?.jumpId ?? null,
  }));
  await tx.$executeRaw`
    UPDATE "Host" h SET "jumpId" = j."jumpId"
    FROM unnest(${hosts.map(({ id }) => id)}::int[], ${hosts.map(({ jumpId }) => jumpId)}::int[]) j(id, "jumpId")
    WHERE h.id = j.id AND h."jumpId" IS DISTINCT FROM j."jumpId"`;

  const outcomes = hosts.map(({ id, jumpId, before, columns }): Outcome => {
    if (!before) return { id, action: 'add', changes: [] };
    const changes = changesOf(before, { ...columns, jumpId });
    return { id, action: changes.length > 0 ? 'update' : 'unchanged', changes };
  });
  await forgetProblems(tx, rows, outcomes);
  return outcomes;
}
