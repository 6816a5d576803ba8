import type { Transaction } from '@/lib/fleet/database/client';
import type { Fleet } from '@/lib/fleet/fleet';
import type { CredentialChoice } from '@/lib/fleet/shapes/credentials';
import type { Credential } from '@/lib/ssh';
import { findCredential } from './credentials';
import { openCredential, prepareCredential, sealCredential } from './secret';

/** For trying a credential without storing it. */
export async function chosenSecret(fleet: Fleet, choice: CredentialChoice): Promise<Credential> {
  if (choice.kind !== 'stored') return prepareCredential(choice).secret;
  return openCredential(fleet.vault, await findCredential(fleet.db, choice.name));
}

async function unusedName(tx: Transaction, wanted: string): Promise<string> {
  for (let attempt = 1; ; attempt++) {
    const name = attempt === 1 ? wanted : `${wanted} ${attempt}`;
    if (!(await tx.credential.findUnique({ where: { name } }))) return name;
  }
}

/** The id of the chosen credential. A key that is already stored is shared, not stored again. */
export async function storeChoice(
  fleet: Fleet,
  tx: Transaction,
  choice: CredentialChoice,
  hostName: string,
): Promise<number> {
  if (choice.kind === 'stored') return (await findCredential(tx, choice.name)).id;

  const prepared = prepareCredential(choice);
  const { secret, fingerprint } = prepared;
  if (secret.kind !== 'password') {
    const alike = await tx.credential.findMany({ where: { kind: secret.kind, fingerprint } });
    const text = JSON.stringify(secret);
    const same = alike.find((row) => fleet.vault.open(row.sealed) === text);
    if (same) return same.id;
  }
  const wanted = secret.kind === 'agent' ? 'ssh-agent' : `${hostName.slice(0, 150)} ${secret.kind}`;
  const data = { name: await unusedName(tx, wanted), ...sealCredential(fleet.vault, prepared) };
  return (await tx.credential.create({ data })).id;
}
