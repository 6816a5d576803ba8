import { sameJson, type JsonObject } from '@/lib/engine/json/values';
import { requireRole, type Actor } from '@/lib/fleet/access';
import { audit } from '@/lib/fleet/audit';
import { reconcile } from '@/lib/fleet/bindings/reconcile';
import type { Transaction } from '@/lib/fleet/database/client';
import { FleetError, nameSome } from '@/lib/fleet/errors';
import type { Fleet } from '@/lib/fleet/fleet';
import { UNCONFIRMED } from '@/lib/fleet/hosts/target';
import { checkSoon } from '@/lib/fleet/schedule/check-soon';
import type { ImportedHost, ImportResult, InventoryImport } from '@/lib/fleet/shapes/inventory';
import { refreshStatuses, shownStatus } from '@/lib/fleet/state/status';
import { nameKey, storableObject } from '@/lib/fleet/storage/text';
import { declaring } from '@/lib/fleet/storage/transactions';
import { storeTagVariables } from '@/lib/fleet/variables/tags';
import { readInventory, type Inventory } from '@/lib/importers/inventory';
import { Report } from './report';
import { storeHosts, type Outcome } from './store';

class Rollback extends Error {}

const idsOf = (outcomes: Outcome[], action: Outcome['action']) =>
  outcomes.filter((outcome) => outcome.action === action).map(({ id }) => id);

async function describeHosts(tx: Transaction, outcomes: Outcome[]): Promise<ImportedHost[]> {
  const rows = await tx.$queryRaw<(Omit<ImportedHost, keyof Outcome> & { id: number })[]>`
    SELECT h.id, h.name, h.address, h.port, h."user", h.tags, ${shownStatus('h')} AS status,
      j.name AS jump, e.name AS environment, c.name AS credential,
      h."keyFingerprint" <> ${UNCONFIRMED} AS "keyConfirmed"
    FROM "Host" h JOIN "Credential" c ON c.id = h."credentialId"
      LEFT JOIN "Host" j ON j.id = h."jumpId" LEFT JOIN "Environment" e ON e.id = h."environmentId"
    WHERE h.id = ANY(${outcomes.map(({ id }) => id)})`;
  const byId = new Map(rows.map(({ id, ...row }) => [id, row]));
  return outcomes.flatMap(({ id, ...outcome }) => {
    const row = byId.get(id);
    return row ? [{ ...row, ...outcome }] : [];
  });
}

async function mergeTagVariables(tx: Transaction, actor: Actor, { tagVariables }: Inventory) {
  for (const [name, given] of Object.entries(tagVariables)) {
    const stored = await tx.tagVariables.findUnique({ where: { nameKey: nameKey(name) } });
    const before = (stored?.variables ?? {}) as JsonObject;
    const variables = { ...before, ...storableObject(given) };
    if (!sameJson(before, variables)) await storeTagVariables(tx, actor, { name, variables });
  }
}

async function apply(
  fleet: Fleet,
  tx: Transaction,
  actor: Actor,
  inventory: Inventory,
  input: InventoryImport,
  report: Report,
): Promise<Outcome[]> {
  const outcomes = await storeHosts(fleet, tx, inventory.hosts, input, report);
  await mergeTagVariables(tx, actor, inventory);
  // As when a host is added by hand, a new one may lack a value. One that worked may not lose one.
  await reconcile(tx, { hostIds: idsOf(outcomes, 'add') });
  await reconcile(tx, { refuseErrors: true }).catch((error: unknown) => {
    if (!(error instanceof FleetError)) throw error;
    report.error({ file: input.files[0]?.name ?? '', line: 1 }, error.message);
  });
  await checkSoon(tx, idsOf(outcomes, 'update'));
  await refreshStatuses(tx, idsOf(outcomes, 'update'));
  return outcomes;
}

/** A preview is the import itself, rolled back, so the two cannot disagree. Neither contacts a host. */
export async function importInventory(
  fleet: Fleet,
  actor: Actor,
  input: InventoryImport,
): Promise<ImportResult> {
  requireRole(actor, 'admin', 'import hosts');
  const inventory = readInventory(input.files);
  const report = new Report(inventory.problems);
  const result: ImportResult = {
    imported: false,
    hosts: [],
    tagVariables: inventory.tagVariables,
    keyFiles: [...new Set(inventory.hosts.flatMap(({ keyFile }) => keyFile ?? []))],
    problems: report.problems,
  };
  try {
    await declaring(fleet, async (tx) => {
      const outcomes = await apply(fleet, tx, actor, inventory, input, report);
      result.hosts = await describeHosts(tx, outcomes);
      if (input.dryRun || report.hasErrors) throw new Rollback();
      const named = (action: Outcome['action']) =>
        result.hosts.filter((host) => host.action === action).map(({ name }) => name);
      await audit(tx, actor, {
        action: 'inventory.import',
        subject: nameSome(input.files.map(({ name }) => name)),
        detail: { added: named('add'), updated: named('update') },
      });
    });
  } catch (error) {
    if (error instanceof Rollback) return result;
    throw error;
  }
  return { ...result, imported: true };
}
