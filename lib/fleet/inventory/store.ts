import { sameJson, type Json, type JsonObject } from '@/lib/engine/json/values';
import type { Transaction } from '@/lib/fleet/database/client';
import type { Fleet } from '@/lib/fleet/fleet';
import type { Host } from '@/lib/fleet/generated/client';
import { NO_PROBLEM } from '@/lib/fleet/hosts/contact';
import { distinctTags } from '@/lib/fleet/hosts/settings';
import { UNCONFIRMED } from '@/lib/fleet/hosts/target';
import type { ImportedHost, InventoryImport } from '@/lib/fleet/shapes/inventory';
import { nameKey, storableObject } from '@/lib/fleet/storage/text';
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
  const ids = new Map(rows.map((row) => [row.nameKey, row.id]));
  const columnsOf = await columnMaker(fleet, tx, input, report);

  const plans = [];
  for (const host of fittingHosts(listed, rows, report)) {
    const key = nameKey(host.name);
    plans.push({ host, key, columns: await columnsOf(host, stored.get(key)) });
  }
  const added = await tx.host.createManyAndReturn({
    data: plans
      .filter(({ key }) => !stored.has(key))
      .map(({ host, key, columns }) => ({ ...columns, name: host.name, nameKey: key })),
    select: { id: true, nameKey: true },
  });
  for (const row of added) ids.set(row.nameKey, row.id);

  const outcomes: Outcome[] = [];
  const newJumps: { id: number; jumpId: number }[] = [];
  for (const { host, key, columns } of plans) {
    const id = ids.get(key) ?? 0;
    const before = stored.get(key);
    const jumpId = ids.get(nameKey(host.jump ?? '')) ?? before?.jumpId ?? null;
    if (!before) {
      if (jumpId) newJumps.push({ id, jumpId });
      outcomes.push({ id, action: 'add', changes: [] });
      continue;
    }
    const after = { ...columns, jumpId };
    const changes = (Object.keys(SETTINGS) as Column[])
      .filter((column) => !sameJson(before[column] as Json, after[column]))
      .map((column) => SETTINGS[column]);
    outcomes.push({ id, action: changes.length > 0 ? 'update' : 'unchanged', changes });
    if (changes.length === 0) continue;
    // A problem at another address, or for want of a key, says nothing about the host as it is now.
    const isFresh = changes.some((change) => ['address', 'port', 'hostKey'].includes(change));
    await tx.host.update({ where: { id }, data: { ...after, ...(isFresh && NO_PROBLEM) } });
  }
  await tx.$executeRaw`
    UPDATE "Host" h SET "jumpId" = j."jumpId"
    FROM json_to_recordset(${JSON.stringify(newJumps)}::json) j(id int, "jumpId" int)
    WHERE h.id = j.id`;
  return outcomes;
}
