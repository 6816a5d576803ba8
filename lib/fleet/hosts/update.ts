import { requireRole, type Actor } from '@/lib/fleet/access';
import { audit } from '@/lib/fleet/audit';
import { reconcile } from '@/lib/fleet/bindings/reconcile';
import { FleetError } from '@/lib/fleet/errors';
import type { Fleet } from '@/lib/fleet/fleet';
import { checkSoon } from '@/lib/fleet/schedule/check-soon';
import type { HostChanges, HostDetail } from '@/lib/fleet/shapes/hosts';
import { refreshStatuses } from '@/lib/fleet/state/status';
import { nameKey } from '@/lib/fleet/storage/text';
import { declaring } from '@/lib/fleet/storage/transactions';
import { NO_PROBLEM } from './contact';
import { getHost } from './detail';
import { findHost } from './find';
import { hostColumns, requireUnusedName } from './settings';

export async function updateHost(
  fleet: Fleet,
  actor: Actor,
  changes: HostChanges,
): Promise<HostDetail> {
  requireRole(actor, 'admin', 'change a host');
  const { name, newName } = changes;
  await declaring(fleet, async (tx) => {
    const host = await findHost(tx, name);
    if (newName) await requireUnusedName(tx, newName, host.id);
    const renamed = newName && { name: newName, nameKey: nameKey(newName) };
    const columns = await hostColumns(fleet, tx, changes);
    // A key that was offered at another address says nothing about this one.
    const { address = host.address, port = host.port } = changes;
    const moved = (address !== host.address || port !== host.port) && NO_PROBLEM;
    await tx.host.update({ where: { id: host.id }, data: { ...columns, ...renamed, ...moved } });
    await reconcile(tx, { hostIds: [host.id], refuseErrors: true });
    await checkSoon(tx, [host.id]);
    await refreshStatuses(tx, [host.id]);
    const detail = { changed: Object.keys(changes).filter((key) => key !== 'name') };
    await audit(tx, actor, { action: 'host.update', subject: host.name, detail });
  });
  return getHost(fleet, actor, { name: newName ?? name });
}

/** Takes the fingerprint that the person saw, so that a key which changed again is not let in. */
export async function acceptHostKey(
  fleet: Fleet,
  actor: Actor,
  { name, fingerprint }: { name: string; fingerprint: string },
): Promise<HostDetail> {
  requireRole(actor, 'admin', 'accept a host key');
  await declaring(fleet, async (tx) => {
    const host = await findHost(tx, name);
    if (!host.offeredFingerprint) {
      throw new FleetError('conflict', `${host.name} has no changed key waiting to be accepted.`);
    }
    if (host.offeredFingerprint !== fingerprint) {
      const shown = `${host.name} showed the key ${host.offeredFingerprint}`;
      throw new FleetError('conflict', `${shown}, not ${fingerprint}.`);
    }
    await tx.host.update({
      where: { id: host.id },
      data: { ...NO_PROBLEM, keyAlgorithm: host.offeredAlgorithm, keyFingerprint: fingerprint },
    });
    const note = `From ${host.keyFingerprint} to ${fingerprint}.`;
    await tx.event.create({
      data: { hostId: host.id, at: new Date(), actor: actor.name, kind: 'host-key-accepted', note },
    });
    // What was known is of the machine with the old key.
    await tx.binding.updateMany({ where: { hostId: host.id }, data: { checkedInputs: null } });
    await checkSoon(tx, [host.id]);
    await refreshStatuses(tx, [host.id]);
    const detail = { from: host.keyFingerprint, to: fingerprint };
    await audit(tx, actor, { action: 'host.accept-key', subject: host.name, detail });
  });
  return getHost(fleet, actor, { name });
}
