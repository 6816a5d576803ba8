import { FleetError } from './errors';

export const ROLES = ['viewer', 'operator', 'admin'] as const;
export type Role = (typeof ROLES)[number];

export interface Actor {
  id: string;
  /** Shown in the history and the audit log. */
  name: string;
  role: Role;
}

/** Viewers read, operators also check and fix, and admins also change what is declared. */
export function requireRole(actor: Actor, needed: Role, action: string): void {
  if (ROLES.indexOf(actor.role) >= ROLES.indexOf(needed)) return;
  throw new FleetError('forbidden', `It takes the ${needed} role to ${action}.`);
}
