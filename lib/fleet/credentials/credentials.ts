import { requireRole, requireRoleSomewhere, type Actor } from '@/lib/fleet/access';
import { requireStoredCredential } from '@/lib/fleet/access/connections';
import { hostScope } from '@/lib/fleet/access/hosts';
import { audit } from '@/lib/fleet/audit';
import type { Transaction } from '@/lib/fleet/database/client';
import { FleetError, nameSomeSorted, notFound } from '@/lib/fleet/errors';
import type { Fleet } from '@/lib/fleet/fleet';
import type { Credential as CredentialRow } from '@/lib/fleet/generated/client';
import { checkSoon } from '@/lib/fleet/schedule/check-soon';
import type { CredentialView, NewCredential } from '@/lib/fleet/shapes/credentials';
import { declaring } from '@/lib/fleet/storage/transactions';
import { prepareCredential, sealCredential } from './secret';

function toView(row: CredentialRow, hosts: number): CredentialView {
  const { name, publicKey, fingerprint } = row;
  const kind = row.kind as CredentialView['kind'];
  return { name, kind, publicKey, fingerprint, hosts, createdAt: row.createdAt.toISOString() };
}

export async function findCredential(tx: Transaction, name: string): Promise<CredentialRow> {
  const row = await tx.credential.findUnique({ where: { name } });
  if (!row) throw notFound('credential', name);
  return row;
}

export async function listCredentials(fleet: Fleet, actor: Actor): Promise<CredentialView[]> {
  requireRoleSomewhere(actor, 'viewer', 'list credentials');
  const where = hostScope(actor);
  const rows = await fleet.db.credential.findMany({
    where: where && { hosts: { some: where } },
    include: { _count: { select: { hosts: { where } } } },
    orderBy: { name: 'asc' },
  });
  return rows.map((row) => toView(row, row._count.hosts));
}

export async function createCredential(
  fleet: Fleet,
  actor: Actor,
  { name, credential }: NewCredential,
): Promise<CredentialView> {
  requireRole(actor, 'admin', 'store a credential');
  const sealed = sealCredential(fleet.vault, prepareCredential(credential));
  return declaring(fleet, async (tx) => {
    if (await tx.credential.findUnique({ where: { name } })) {
      throw new FleetError('conflict', `There is already a credential named "${name}".`);
    }
    const row = await tx.credential.create({ data: { name, ...sealed } });
    await audit(tx, actor, { action: 'credential.create', subject: name });
    return toView(row, 0);
  });
}

export async function replaceCredential(
  fleet: Fleet,
  actor: Actor,
  { name, credential }: NewCredential,
): Promise<CredentialView> {
  requireRoleSomewhere(actor, 'admin', 'replace a credential');
  if (credential.kind === 'agent') requireRole(actor, 'admin', "use the server's SSH agent");
  const sealed = sealCredential(fleet.vault, prepareCredential(credential));
  return declaring(fleet, async (tx) => {
    await requireStoredCredential(tx, actor, name, 'replace it');
    const { id } = await findCredential(tx, name);
    const row = await tx.credential.update({ where: { id }, data: sealed });
    const hosts = await tx.host.findMany({ where: { credentialId: id }, select: { id: true } });
    await checkSoon(
      tx,
      hosts.map((host) => host.id),
    );
    await audit(tx, actor, { action: 'credential.replace', subject: name });
    return toView(row, hosts.length);
  });
}

export async function removeCredential(
  fleet: Fleet,
  actor: Actor,
  { name }: { name: string },
): Promise<void> {
  requireRole(actor, 'admin', 'remove a credential');
  await declaring(fleet, async (tx) => {
    const { id } = await findCredential(tx, name);
    const select = { name: true };
    const sources = await tx.gitSource.findMany({ where: { credentialId: id } });
    const following = { id: { in: sources.map(({ configurationId }) => configurationId) } };
    const users = [
      ...(await tx.host.findMany({ where: { credentialId: id }, select })),
      ...(await tx.configuration.findMany({ where: following, select })),
    ];
    if (users.length > 0) {
      const names = nameSomeSorted(users.map((user) => user.name));
      throw new FleetError('conflict', `"${name}" is still used by ${names}.`);
    }
    await tx.credential.delete({ where: { id } });
    await audit(tx, actor, { action: 'credential.remove', subject: name });
  });
}
