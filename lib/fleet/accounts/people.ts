import { type Actor, requireRole, type Role } from '@/lib/fleet/access';
import { audit } from '@/lib/fleet/audit';
import type { Database, Transaction } from '@/lib/fleet/database/client';
import { FleetError, notFound } from '@/lib/fleet/errors';
import type { User } from '@/lib/fleet/generated/client';
import { lockPeople, refuseIfLastAdmin } from './admins';
import { toRole } from './caller';
import { issueLink } from './links';
import type { Invitation, Me, NewPerson, Person } from './shapes';

const include = { accounts: { select: { id: true } } };

function present(user: User & { accounts: unknown[] }): Person {
  return {
    id: user.id,
    name: user.name,
    email: user.email,
    role: toRole(user.role),
    invited: user.accounts.length === 0,
    createdAt: user.createdAt.toISOString(),
  };
}

export async function describeActor(db: Database, actor: Actor): Promise<Me> {
  const user = await db.user.findUnique({ where: { id: actor.id } });
  return {
    id: actor.id,
    name: user?.name ?? actor.name,
    email: user?.email ?? null,
    role: actor.role,
  };
}

export async function listPeople(db: Database, actor: Actor): Promise<Person[]> {
  requireRole(actor, 'admin', 'list people');
  return (await db.user.findMany({ include, orderBy: { email: 'asc' } })).map(present);
}

export async function invite(db: Database, actor: Actor, input: NewPerson): Promise<Invitation> {
  requireRole(actor, 'admin', 'invite people');
  const { email, name = email, role } = input;
  return db.$transaction(async (tx) => {
    await lockPeople(tx);
    if (await tx.user.findUnique({ where: { email } })) {
      throw new FleetError(
        'conflict',
        `${email} is already here. Reset their password for a new link.`,
      );
    }
    const user = await tx.user.create({ data: { email, name, role }, include });
    await audit(tx, actor, { action: 'person.invite', subject: email, detail: { role } });
    return { person: present(user), ...(await issueLink(tx, 'password', user.id)) };
  });
}

function changePerson<Result>(
  db: Database,
  id: string,
  change: (tx: Transaction, person: Person) => Promise<Result>,
): Promise<Result> {
  return db.$transaction(async (tx) => {
    await lockPeople(tx);
    const user = await tx.user.findUnique({ where: { id }, include });
    if (!user) throw notFound('person', id);
    return change(tx, present(user));
  });
}

export async function setRole(db: Database, actor: Actor, id: string, role: Role): Promise<Person> {
  requireRole(actor, 'admin', 'change roles');
  return changePerson(db, id, async (tx, person) => {
    if (role !== 'admin') await refuseIfLastAdmin(tx, id);
    await tx.user.update({ where: { id }, data: { role } });
    await audit(tx, actor, {
      action: 'person.set-role',
      subject: person.email,
      detail: { from: person.role, to: role },
    });
    return { ...person, role };
  });
}

/** The old password works until the link is used. */
export async function resetPassword(db: Database, actor: Actor, id: string): Promise<Invitation> {
  requireRole(actor, 'admin', 'reset passwords');
  return changePerson(db, id, async (tx, person) => {
    await audit(tx, actor, { action: 'person.reset-password', subject: person.email });
    return { person, ...(await issueLink(tx, 'password', id)) };
  });
}

/** Their sessions, tokens and links go with them. */
export async function removePerson(db: Database, actor: Actor, id: string): Promise<void> {
  requireRole(actor, 'admin', 'remove people');
  await changePerson(db, id, async (tx, person) => {
    await refuseIfLastAdmin(tx, id);
    await tx.user.delete({ where: { id } });
    await audit(tx, actor, { action: 'person.remove', subject: person.email });
  });
}
