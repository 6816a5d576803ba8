import { storeChoice } from '@/lib/fleet/credentials/choice';
import type { Transaction } from '@/lib/fleet/database/client';
import { FleetError } from '@/lib/fleet/errors';
import type { Fleet } from '@/lib/fleet/fleet';
import type { HostChanges } from '@/lib/fleet/shapes/hosts';
import { nameKey } from '@/lib/fleet/storage/text';
import { ensureEnvironment } from '@/lib/fleet/variables/environments';
import { findHost } from './find';

export const LONGEST_JUMP_CHAIN = 8;

/** Applies `convert` to a setting that was given; null clears it and undefined leaves it. */
async function ifGiven<Given, Stored>(
  given: Given | null | undefined,
  convert: (given: Given) => Stored | Promise<Stored>,
): Promise<Stored | null | undefined> {
  if (given === undefined) return undefined;
  return given === null ? null : convert(given);
}

async function jumpIdOf(tx: Transaction, jumpName: string, hostName: string): Promise<number> {
  const jump = await findHost(tx, jumpName);
  const chain = [hostName];
  for (let hop = jump; ;) {
    chain.push(hop.name);
    if (hop.nameKey === nameKey(hostName)) {
      throw new FleetError('invalid', `The jump hosts go in a circle: ${chain.join(' → ')}.`);
    }
    if (hop.jumpId === null) return jump.id;
    if (chain.length > LONGEST_JUMP_CHAIN) {
      throw new FleetError('invalid', `A host can be behind ${LONGEST_JUMP_CHAIN} others at most.`);
    }
    hop = await tx.host.findUniqueOrThrow({ where: { id: hop.jumpId } });
  }
}

export function distinctTags(tags: string[]): string[] {
  return tags.filter(
    (tag, at) => tags.findIndex((other) => nameKey(other) === nameKey(tag)) === at,
  );
}

export async function requireUnusedName(tx: Transaction, name: string, ownId?: number) {
  const holder = await tx.host.findUnique({ where: { nameKey: nameKey(name) } });
  if (holder && holder.id !== ownId) {
    throw new FleetError('conflict', `There is already a host named "${holder.name}".`);
  }
}

/** The columns for the settings that were given, with names turned into references. */
export async function hostColumns(fleet: Fleet, tx: Transaction, given: HostChanges) {
  const { name, address, port, user, sudo, workDirectory, variables } = given;
  return {
    ...{ address, port, user, sudo, workDirectory, variables },
    tags: given.tags && distinctTags(given.tags),
    credentialId: await ifGiven(given.credential, (choice) => storeChoice(fleet, tx, choice, name)),
    sealedSudoPassword: await ifGiven(given.sudoPassword, (text) => fleet.vault.seal(text)),
    jumpId: await ifGiven(given.jump, (jump) => jumpIdOf(tx, jump, name)),
    environmentId: await ifGiven(
      given.environment,
      async (label) => (await ensureEnvironment(tx, label)).id,
    ),
  };
}
