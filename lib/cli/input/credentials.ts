import type { CredentialChoice } from '@/lib/api/types';
import { readTextFile } from './files';
import { readSecret } from './secrets';

export interface SignInOptions {
  keyFile?: string;
  passphraseFile?: string;
  certificateFile?: string;
  passwordFile?: string;
  credential?: string;
  agent?: boolean;
  sudo?: boolean;
  sudoPasswordFile?: string;
}

async function secretFrom(
  file: string | undefined,
  variable: string,
  what: string,
): Promise<string | undefined> {
  return file === undefined ? process.env[variable] || undefined : readSecret(file, what);
}

async function readKey(keyFile: string, options: SignInOptions): Promise<CredentialChoice> {
  const { passphraseFile, certificateFile } = options;
  return {
    kind: 'key',
    privateKey: await readTextFile(keyFile),
    passphrase: await secretFrom(passphraseFile, 'MOORING_KEY_PASSPHRASE', 'passphrase'),
    certificate: certificateFile === undefined ? undefined : await readTextFile(certificateFile),
  };
}

/** The credential that the options name, if they name one. */
export async function readCredential(
  options: SignInOptions,
): Promise<CredentialChoice | undefined> {
  if (options.keyFile !== undefined) return readKey(options.keyFile, options);
  if (options.passphraseFile !== undefined || options.certificateFile !== undefined) {
    throw new Error('A passphrase or a certificate belongs to a key. Add --key-file.');
  }
  if (options.passwordFile !== undefined) {
    return { kind: 'password', password: await readSecret(options.passwordFile, 'password') };
  }
  if (options.credential !== undefined) return { kind: 'stored', name: options.credential };
  return options.agent ? { kind: 'agent' } : undefined;
}

/** A new host cannot do without a credential, so a password in the environment counts too. */
export async function requireCredential(options: SignInOptions): Promise<CredentialChoice> {
  const named = await readCredential(options);
  if (named) return named;
  const password = process.env.MOORING_SSH_PASSWORD;
  if (password) return { kind: 'password', password };
  throw new Error('Say how to sign in: --key-file, --password-file, --credential or --agent.');
}

export async function readSudo({ sudo, sudoPasswordFile }: SignInOptions) {
  if (sudo === false) return { sudo, sudoPassword: null };
  if (!sudo && sudoPasswordFile === undefined) return {};
  const sudoPassword = await secretFrom(sudoPasswordFile, 'MOORING_SUDO_PASSWORD', 'sudo password');
  return { sudo: true, sudoPassword };
}
