import type { JsonObject } from '@/lib/engine/json/values';
import { requireRole, type Actor } from '@/lib/fleet/access';
import { audit } from '@/lib/fleet/audit';
import { reconcile } from '@/lib/fleet/bindings/reconcile';
import type { Transaction } from '@/lib/fleet/database/client';
import type { Fleet } from '@/lib/fleet/fleet';
import type { TagVariables } from '@/lib/fleet/shapes/variables';
import { nameKey } from '@/lib/fleet/storage/text';
import { declaring } from '@/lib/fleet/storage/transactions';

export async function listTagVariables(fleet: Fleet, actor: Actor): Promise<TagVariables[]> {
  requireRole(actor, 'viewer', "list tags' variables");
  const rows = await fleet.db.tagVariables.findMany({ orderBy: { nameKey: 'asc' } });
  return rows.map(({ name, variables }) => ({ name, variables: variables as JsonObject }));
}

/** The caller reconciles. */
export async function storeTagVariables(tx: Transaction, actor: Actor, input: TagVariables) {
  const { name, variables } = input;
  const where = { nameKey: nameKey(name) };
  const detail = { variables: Object.keys(variables) };
  await tx.tagVariables.deleteMany({ where });
  if (detail.variables.length > 0) await tx.tagVariables.create({ data: { ...where, ...input } });
  await audit(tx, actor, { action: 'tag.set-variables', subject: name, detail });
}

export function setTagVariables(fleet: Fleet, actor: Actor, input: TagVariables): Promise<void> {
  requireRole(actor, 'admin', "change a tag's variables");
  return declaring(fleet, async (tx) => {
    await storeTagVariables(tx, actor, input);
    await reconcile(tx, { refuseErrors: true });
  });
}
