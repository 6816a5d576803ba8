import type { Transaction } from '@/lib/fleet/database/client';
import { FleetError } from '@/lib/fleet/errors';

/** Makes changes to who is an admin take turns, until the transaction ends. */
export async function lockPeople(tx: Transaction): Promise<void> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('mooring.people'))`;
}

export async function needsFirstAdmin(tx: Transaction): Promise<boolean> {
  return (await tx.user.count({ where: { role: 'admin' } })) === 0;
}

/** An invited admin does not count: they may never open their link. */
export async function refuseIfLastAdmin(tx: Transaction, id: string): Promise<void> {
  const admins = await tx.user.findMany({ where: { role: 'admin', accounts: { some: {} } } });
  const [only] = admins;
  if (admins.length === 1 && only?.id === id) {
    throw new FleetError(
      'conflict',
      `${only.email} is the only admin who can sign in. Add another first.`,
    );
  }
}
