import { messageOf } from '@/lib/engine/text/errors';
import { FleetError } from '@/lib/fleet/errors';
import type { NewCredential } from '@/lib/fleet/shapes/credentials';
import type { Vault } from '@/lib/fleet/storage/vault';
import { generateKeyPair, inspectCertificate, inspectPrivateKey, type Credential } from '@/lib/ssh';

/** A credential that is known to be usable, with the parts of it that may be shown. */
export interface Prepared {
  secret: Credential;
  publicKey: string | null;
  fingerprint: string | null;
}

export function prepareCredential(given: NewCredential['credential']): Prepared {
  if (given.kind === 'generate') {
    const { privateKey, publicKey, fingerprint } = generateKeyPair('mooring');
    return { secret: { kind: 'key', privateKey }, publicKey, fingerprint };
  }
  if (given.kind !== 'key') return { secret: given, publicKey: null, fingerprint: null };
  try {
    const passphrase = given.passphrase || undefined;
    const certificate = given.certificate?.trim() || undefined;
    const { privateKey, publicKey, fingerprint } = inspectPrivateKey(given.privateKey, passphrase);
    if (certificate) inspectCertificate(certificate, fingerprint);
    return { secret: { kind: 'key', privateKey, passphrase, certificate }, publicKey, fingerprint };
  } catch (error) {
    throw new FleetError('invalid', messageOf(error));
  }
}

export function sealCredential(vault: Vault, { secret, publicKey, fingerprint }: Prepared) {
  return { kind: secret.kind, sealed: vault.seal(JSON.stringify(secret)), publicKey, fingerprint };
}

export function openCredential(vault: Vault, { sealed }: { sealed: string }): Credential {
  return JSON.parse(vault.open(sealed)) as Credential;
}
