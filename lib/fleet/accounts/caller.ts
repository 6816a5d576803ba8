import { type Actor, type Role, ROLES } from '@/lib/fleet/access';

/** An actor, and the token they came with if they have no session. */
export interface Caller extends Actor {
  tokenId?: string;
}

/** A stored role that this release does not know gets the fewest rights. */
export function toRole(stored: unknown): Role {
  return ROLES.find((role) => role === stored) ?? 'viewer';
}

export function lesserRole(first: Role, second: Role): Role {
  return ROLES.indexOf(first) < ROLES.indexOf(second) ? first : second;
}

/** Names need not be unique, so people act under their email address. */
export function actorFor(user: { id: string; email: string; role?: unknown }): Actor {
  return { id: user.id, name: user.email, role: toRole(user.role) };
}
