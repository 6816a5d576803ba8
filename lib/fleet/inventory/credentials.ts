import { storeChoice } from '@/lib/fleet/credentials/choice';
import { prepareCredential, sealCredential } from '@/lib/fleet/credentials/secret';
import type { Transaction } from '@/lib/fleet/database/client';
import { FleetError } from '@/lib/fleet/errors';
import type { Fleet } from '@/lib/fleet/fleet';
import type { CredentialChoice } from '@/lib/fleet/shapes/credentials';
import type { InventoryImport } from '@/lib/fleet/shapes/inventory';
import type { InventoryHost } from '@/lib/importers/inventory';
import type { Report } from './report';

const GENERATED_NAME = 'imported hosts';

/** A password that is stored already is shared, so that a second import changes nothing. */
async function storeOnce(fleet: Fleet, tx: Transaction, choice: CredentialChoice): Promise<number> {
  if (choice.kind === 'password') {
    const text = JSON.stringify(prepareCredential(choice).secret);
    const passwords = await tx.credential.findMany({ where: { kind: 'password' } });
    const same = passwords.find(({ sealed }) => fleet.vault.open(sealed) === text);
    if (same) return same.id;
  }
  return storeChoice(fleet, tx, choice, 'imported');
}

async function generatedKey(fleet: Fleet, tx: Transaction): Promise<number> {
  const where = { name: GENERATED_NAME };
  const create = {
    ...where,
    ...sealCredential(fleet.vault, prepareCredential({ kind: 'generate' })),
  };
  return (await tx.credential.upsert({ where, create, update: {} })).id;
}

/**
 * Returns the function that picks a host's credential: the key that the inventory names for it,
 * the import's own, the one that it has, or else a generated key.
 */
export async function credentialPicker(
  fleet: Fleet,
  tx: Transaction,
  input: InventoryImport,
  report: Report,
) {
  const general = input.credential && (await storeOnce(fleet, tx, input.credential));
  const given = new Map(Object.entries(input.keyFiles));
  const named = new Map<string, number | undefined>();
  let generated: number | undefined;

  async function storeKeyFile(host: InventoryHost, path: string): Promise<number | undefined> {
    const privateKey = given.get(path);
    if (privateKey === undefined) {
      if (!general) report.warn(host, `The key ${path} was not given with the inventory.`);
      return undefined;
    }
    try {
      return await storeChoice(fleet, tx, { kind: 'key', privateKey }, path.replace(/.*[/\\]/, ''));
    } catch (error) {
      if (!(error instanceof FleetError)) throw error;
      report.warn(host, `The key ${path} was left out. ${error.message}`);
      return undefined;
    }
  }

  return async (host: InventoryHost, present?: number | null): Promise<number> => {
    const { keyFile } = host;
    if (keyFile && !named.has(keyFile)) named.set(keyFile, await storeKeyFile(host, keyFile));
    const chosen = named.get(keyFile ?? '') ?? general ?? present;
    if (chosen) return chosen;
    report.warn(
      host,
      `Hosts without a credential get the generated key "${GENERATED_NAME}". Authorize its public key on them, or import again with a credential.`,
    );
    return (generated ??= await generatedKey(fleet, tx));
  };
}
