import type { Transaction } from '@/lib/fleet/database/client';
import { notFound } from '@/lib/fleet/errors';
import type { Host } from '@/lib/fleet/generated/client';
import { nameKey } from '@/lib/fleet/storage/text';

export async function findHost(tx: Transaction, name: string): Promise<Host> {
  const host = await tx.host.findUnique({ where: { nameKey: nameKey(name) } });
  if (!host) throw notFound('host', name);
  return host;
}
