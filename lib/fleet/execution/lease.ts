import { randomUUID } from 'node:crypto';
import type { Fleet } from '@/lib/fleet/fleet';

const LEASE_SECONDS = 30;
const RENEW_MS = 5000;

/**
 * Runs `work` as the only one acting on a host, or returns false if another is. The signal fires
 * if the lease is lost, which takes a long stall or a long loss of the database.
 */
export async function withLease(
  { db }: Fleet,
  hostId: number,
  work: (lost: AbortSignal) => Promise<void>,
): Promise<boolean> {
  const holder = randomUUID();
  const claimed = await db.$executeRaw`
    INSERT INTO "HostLease" AS lease ("hostId", holder, "expiresAt")
    VALUES (${hostId}, ${holder}, now() + make_interval(secs => ${LEASE_SECONDS}))
    ON CONFLICT ("hostId") DO UPDATE SET holder = excluded.holder, "expiresAt" = excluded."expiresAt"
    WHERE lease."expiresAt" < now()`;
  if (claimed === 0) return false;

  const lost = new AbortController();
  const renew = async () => {
    const renewed = await db.$executeRaw`
      UPDATE "HostLease" SET "expiresAt" = now() + make_interval(secs => ${LEASE_SECONDS})
      WHERE "hostId" = ${hostId} AND holder = ${holder}`;
    if (renewed === 0) lost.abort();
  };
  // A renewal that fails is tried again; the lease outlasts several.
  const timer = setInterval(() => renew().catch(() => {}), RENEW_MS);
  try {
    await work(lost.signal);
    return true;
  } finally {
    clearInterval(timer);
    await db.hostLease.deleteMany({ where: { hostId, holder } });
  }
}
