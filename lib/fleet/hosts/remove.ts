import { setTimeout as sleep } from 'node:timers/promises';
import { requireRoleSomewhere, type Actor } from '@/lib/fleet/access';
import { findHostAs, requireHosts } from '@/lib/fleet/access/hosts';
import { audit } from '@/lib/fleet/audit';
import { reconcile } from '@/lib/fleet/bindings/reconcile';
import type { Transaction } from '@/lib/fleet/database/client';
import { FleetError, nameSomeSorted } from '@/lib/fleet/errors';
import { withLease } from '@/lib/fleet/execution/lease';
import type { Fleet } from '@/lib/fleet/fleet';
import type { Host } from '@/lib/fleet/generated/client';
import { rehearse } from '@/lib/fleet/guards/rehearse';
import { declaring } from '@/lib/fleet/storage/transactions';
import { withSession } from './target';

const RETRY_MS = 250;
const PATIENCE_MS = 20_000;

async function requireNoneBehind(tx: Transaction, host: Host): Promise<void> {
  const behind = await tx.host.findMany({ where: { jumpId: host.id }, select: { name: true } });
  if (behind.length === 0) return;
  const names = nameSomeSorted(behind.map(({ name }) => name));
  throw new FleetError('conflict', `${host.name} is the jump host of ${names}.`);
}

export async function removeHost(
  fleet: Fleet,
  actor: Actor,
  { name, uninstall }: { name: string; uninstall: boolean },
): Promise<void> {
  requireRoleSomewhere(actor, 'admin', 'remove a host');
  const host = await findHostAs(fleet.db, actor, name, 'admin', 'remove it');
  await requireHosts(fleet.db, actor, 'admin', { jumpId: host.id }, 'remove a jump host');
  const removal = async (tx: Transaction) => {
    await requireNoneBehind(tx, host);
    await tx.host.update({
      where: { id: host.id },
      data: {
        nameKey: null,
        credentialId: null,
        sealedSudoPassword: null,
        jumpId: null,
        environmentId: null,
      },
    });
    await reconcile(tx, { hostIds: [host.id] });
    await audit(tx, actor, { action: 'host.remove', subject: host.name, detail: { uninstall } });
  };
  const forget = async () => {
    await declaring(fleet, removal);
    fleet.sessions.release([host.id]);
  };
  if (!uninstall) return forget();

  // Under the lease, or a check would install the engine again.
  const uninstallAndForget = async () => {
    // Whatever would refuse the removal has to do so before the host is touched.
    await rehearse(fleet, removal);
    await withSession(fleet, host, (session) => session.uninstall());
    await forget();
  };
  for (let waited = 0; !(await withLease(fleet, host.id, uninstallAndForget)); waited += RETRY_MS) {
    if (waited >= PATIENCE_MS) {
      throw new FleetError(
        'conflict',
        `A run is under way on ${host.name}. Try again when it ends.`,
      );
    }
    await sleep(RETRY_MS);
  }
}
