import type { JsonObject } from '@/lib/engine/json/values';
import type { Actor } from './access';
import type { Transaction } from './database/client';

export interface AuditFact {
  /** `thing.verb`, such as `host.create`. */
  action: string;
  subject: string;
  /** Never a secret. */
  detail?: JsonObject;
}

export async function audit(
  tx: Transaction,
  actor: Pick<Actor, 'id' | 'name'>,
  fact: AuditFact,
): Promise<void> {
  await tx.auditEntry.create({ data: { actorId: actor.id, actor: actor.name, ...fact } });
}
