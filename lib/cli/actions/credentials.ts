import type { CredentialView, NewCredential } from '@/lib/api/types';
import { connect } from '@/lib/cli/api/connect';
import type { OutputOptions } from '@/lib/cli/commands/options';
import { readCredential, type SignInOptions } from '@/lib/cli/input/credentials';
import { printResult } from '@/lib/cli/terminal/output';
import { safeText } from '@/lib/cli/terminal/safe-text';
import { table } from '@/lib/cli/terminal/table';

type Options = OutputOptions & SignInOptions & { generate?: boolean };

function renderCredentials(credentials: CredentialView[]): string[] {
  if (credentials.length === 0) return ['There are no credentials.'];
  return table(credentials, {
    name: ({ name }) => safeText(name),
    kind: ({ kind }) => kind,
    hosts: ({ hosts }) => String(hosts),
    'public key': ({ publicKey }) => safeText(publicKey ?? ''),
  });
}

export async function listCredentials(options: OutputOptions): Promise<void> {
  printResult(options, await connect().credentials.list(), renderCredentials);
}

async function readNew(options: Options): Promise<NewCredential['credential']> {
  const credential = options.generate
    ? { kind: 'generate' as const }
    : await readCredential(options);
  if (credential && credential.kind !== 'stored') return credential;
  throw new Error('Say what it is: --generate, --key-file, --password-file or --agent.');
}

function storing(how: 'create' | 'replace') {
  return async (name: string, options: Options): Promise<void> => {
    const stored = await connect().credentials[how]({ name, credential: await readNew(options) });
    printResult(options, stored, () => [safeText(stored.publicKey ?? `Stored ${stored.name}.`)]);
  };
}

export const addCredential = storing('create');
export const replaceCredential = storing('replace');

export async function removeCredential(name: string, options: OutputOptions): Promise<void> {
  const result = await connect().credentials.remove({ name });
  printResult(options, result, () => [`Removed the credential ${safeText(name)}.`]);
}
