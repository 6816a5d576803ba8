import { z } from 'zod';
import { displayName, timestamp } from './common';

const keyText = z.string().max(64 * 1024);
export const sshPassword = z.string().min(1, 'must not be empty').max(1024);

const pastedKey = z.object({
  kind: z.literal('key'),
  privateKey: keyText,
  passphrase: z.string().max(1024).optional(),
  certificate: keyText.optional(),
});
const pastedPassword = z.object({ kind: z.literal('password'), password: sshPassword });
const agent = z.object({ kind: z.literal('agent') });

/** What a host signs in with: a stored credential, or a new one to store with the host. */
export const credentialChoice = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('stored'), name: displayName }),
  pastedKey,
  pastedPassword,
  agent,
]);
export type CredentialChoice = z.infer<typeof credentialChoice>;

export const newCredential = z.object({
  name: displayName,
  credential: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('generate') }),
    pastedKey,
    pastedPassword,
    agent,
  ]),
});
export type NewCredential = z.infer<typeof newCredential>;

/** The secret part is never returned. */
export const credential = z.object({
  name: z.string(),
  kind: z.enum(['key', 'password', 'agent']),
  publicKey: z.string().nullable().describe('The line for authorized_keys.'),
  fingerprint: z.string().nullable(),
  hosts: z.int(),
  createdAt: timestamp,
});
export type CredentialView = z.infer<typeof credential>;
