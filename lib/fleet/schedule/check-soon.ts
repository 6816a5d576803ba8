import type { Transaction } from '@/lib/fleet/database/client';

/** Ends these hosts' wait, after a change that may have mended their connection. */
export async function checkSoon(tx: Transaction, hostIds: number[]): Promise<void> {
  await tx.$executeRaw`
    UPDATE "Host" SET "nextContactAt" = now(), failures = 0 WHERE id = ANY(${hostIds})`;
  await tx.$executeRaw`UPDATE "Binding" SET "nextCheckAt" = now() WHERE "hostId" = ANY(${hostIds})`;
}
