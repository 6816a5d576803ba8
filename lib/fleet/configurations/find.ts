import type { Transaction } from '@/lib/fleet/database/client';
import { notFound } from '@/lib/fleet/errors';
import type { Configuration } from '@/lib/fleet/generated/client';
import { nameKey } from '@/lib/fleet/storage/text';

export async function findConfiguration(tx: Transaction, name: string): Promise<Configuration> {
  const configuration = await tx.configuration.findUnique({ where: { nameKey: nameKey(name) } });
  if (!configuration) throw notFound('configuration', name);
  return configuration;
}
