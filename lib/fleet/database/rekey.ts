import { setTimeout as sleep } from 'node:timers/promises';
import { SHELL } from '@/lib/fleet/accounts/shell';
import { audit } from '@/lib/fleet/audit';
import { resealAll } from '@/lib/fleet/secrets/reseal';
import { Vault } from '@/lib/fleet/storage/vault';
import { type Database, FLEET_APPLICATION } from './client';
import { keyCheckOf } from './key-check';

/** The connections of a process that has just stopped take a moment to go. */
const PATIENCE = { looks: 20, pauseMs: 100 };

/** A process that kept the old key would go on encrypting with it, and those values would be lost. */
async function refuseWhileInUse(db: Database): Promise<void> {
  for (let look = 0; look < PATIENCE.looks; look++) {
    const others = await db.$queryRaw<unknown[]>`
      SELECT pid FROM pg_stat_activity
      WHERE datname = current_database() AND application_name = ${FLEET_APPLICATION}`;
    if (others.length === 0) return;
    await sleep(PATIENCE.pauseMs);
  }
  throw new Error('A server or worker is still using the database. Stop them all first.');
}

/**
 * Encrypts everything with a new key, all or nothing. Returns how many values that was.
 * `beforeCommit` runs when nothing else can change the key, and must put the new one somewhere safe.
 */
export async function rekey(
  db: Database,
  from: Buffer,
  to: Buffer,
  beforeCommit: () => void,
): Promise<number> {
  await refuseWhileInUse(db);
  return db.$transaction(
    async (tx) => {
      const { count } = await tx.installation.updateMany({
        where: { keyCheck: keyCheckOf(from) },
        data: { keyCheck: keyCheckOf(to) },
      });
      if (count === 0) throw new Error('The key has just been changed by someone else.');
      const values = await resealAll(tx, new Vault(from), new Vault(to));
      // Their cookies were signed with the old key.
      await tx.session.deleteMany();
      await audit(tx, SHELL, {
        action: 'key.rotate',
        subject: 'the encryption key',
        detail: { values },
      });
      beforeCommit();
      return values;
    },
    { timeout: 30 * 60_000 },
  );
}
