import type { JsonObject } from '@/lib/engine/json/values';
import {
  requireRole,
  requireRoleIn,
  requireRoleSomewhere,
  scopeOf,
  type Actor,
} from '@/lib/fleet/access';
import { requireEnvironment } from '@/lib/fleet/access/environments';
import { audit } from '@/lib/fleet/audit';
import { reconcile } from '@/lib/fleet/bindings/reconcile';
import type { Transaction } from '@/lib/fleet/database/client';
import { FleetError, nameSomeSorted, notFound } from '@/lib/fleet/errors';
import type { Fleet } from '@/lib/fleet/fleet';
import type { Environment } from '@/lib/fleet/generated/client';
import type { EnvironmentInput, EnvironmentView } from '@/lib/fleet/shapes/variables';
import { hashOf } from '@/lib/fleet/storage/contents';
import { nameKey } from '@/lib/fleet/storage/text';
import { declaring } from '@/lib/fleet/storage/transactions';
import { environmentChain } from './host-data';
import { requireVersion } from './versions';

const NAME = { select: { name: true } };

const versionOf = (row: Environment | null) =>
  row ? hashOf(row.parentId, row.variables as JsonObject) : '';

export async function findEnvironment(tx: Transaction, name: string): Promise<Environment> {
  const environment = await tx.environment.findUnique({ where: { nameKey: nameKey(name) } });
  if (!environment) throw notFound('environment', name);
  return environment;
}

/** An environment that is named for the first time is created, empty. */
export function ensureEnvironment(tx: Transaction, name: string): Promise<Environment> {
  const where = { nameKey: nameKey(name) };
  return tx.environment.upsert({ where, create: { name, ...where }, update: {} });
}

async function views(tx: Transaction, ids?: number[]): Promise<EnvironmentView[]> {
  const rows = await tx.environment.findMany({
    where: { id: { in: ids } },
    include: { parent: NAME, _count: { select: { hosts: true } } },
    orderBy: { nameKey: 'asc' },
  });
  return rows.map((row) => ({
    name: row.name,
    parent: row.parent?.name ?? null,
    variables: row.variables as JsonObject,
    hosts: row._count.hosts,
    version: versionOf(row),
  }));
}

export function listEnvironments(fleet: Fleet, actor: Actor): Promise<EnvironmentView[]> {
  requireRoleSomewhere(actor, 'viewer', 'list environments');
  return views(fleet.db, scopeOf(actor));
}

async function parentIdFor(tx: Transaction, child: Environment, name: string): Promise<number> {
  const { id } = await findEnvironment(tx, name);
  const chain = environmentChain(await tx.environment.findMany(), id).reverse();
  const loopsAt = chain.findIndex((each) => each.id === child.id);
  if (loopsAt < 0) return id;
  const circle = [child, ...chain.slice(0, loopsAt + 1)].map((each) => each.name).join(' → ');
  throw new FleetError('invalid', `Environments cannot inherit in a circle: ${circle}.`);
}

/** A parent passes down its secrets and its grants, so moving takes the role on both sides. */
async function requireChange(tx: Transaction, actor: Actor, { name, parent }: EnvironmentInput) {
  const where = { nameKey: nameKey(name) };
  const existing = await tx.environment.findUnique({ where, include: { parent: true } });
  if (existing) {
    await requireEnvironment(tx, actor, 'admin', name, 'change it');
    if (parent === undefined || (parent && nameKey(parent)) === (existing.parent?.nameKey ?? null))
      return;
    requireRoleIn(actor, 'admin', existing.parentId, `take ${name} from its place`);
  }
  await requireEnvironment(tx, actor, 'admin', parent, `place ${name}`);
}

export function setEnvironment(
  fleet: Fleet,
  actor: Actor,
  { name, parent, variables, baseVersion }: EnvironmentInput,
): Promise<EnvironmentView> {
  requireRoleSomewhere(actor, 'admin', 'change an environment');
  return declaring(fleet, async (tx) => {
    await requireChange(tx, actor, { name, parent });
    const stored = await tx.environment.findUnique({ where: { nameKey: nameKey(name) } });
    if (stored && baseVersion === '') {
      throw new FleetError('conflict', `There is already an environment named "${stored.name}".`);
    }
    requireVersion(`the environment ${name}`, versionOf(stored), baseVersion);
    const environment = await ensureEnvironment(tx, name);
    const { id } = environment;
    const parentId =
      typeof parent === 'string' ? await parentIdFor(tx, environment, parent) : parent;
    await tx.environment.update({ where: { id }, data: { parentId, variables } });
    await reconcile(tx, { refuseErrors: true });
    const detail = { variables: Object.keys(variables ?? {}) };
    await audit(tx, actor, { action: 'environment.set', subject: environment.name, detail });
    const [view] = await views(tx, [id]);
    if (!view) throw notFound('environment', name);
    return view;
  });
}

export function removeEnvironment(fleet: Fleet, actor: Actor, { name }: { name: string }) {
  requireRole(actor, 'admin', 'remove an environment');
  return declaring(fleet, async (tx) => {
    const { id } = await findEnvironment(tx, name);
    const users = {
      hosts: await tx.host.findMany({ where: { environmentId: id }, ...NAME }),
      children: await tx.environment.findMany({ where: { parentId: id }, ...NAME }),
      secrets: await tx.secret.findMany({ where: { environmentId: id }, ...NAME }),
    };
    for (const [kind, things] of Object.entries(users)) {
      const names = nameSomeSorted(things.map((thing) => thing.name));
      if (names) throw new FleetError('conflict', `${name} still has ${kind}: ${names}.`);
    }
    await tx.environment.delete({ where: { id } });
    await audit(tx, actor, { action: 'environment.remove', subject: name });
  });
}
