import type { SecretView } from '@/lib/api/types';
import { connect } from '@/lib/cli/api/connect';
import type { OutputOptions } from '@/lib/cli/commands/options';
import { STDIN } from '@/lib/cli/input/files';
import { readSecret } from '@/lib/cli/input/secrets';
import { formatTime } from '@/lib/cli/render/words';
import { printResult } from '@/lib/cli/terminal/output';
import { safeText } from '@/lib/cli/terminal/safe-text';
import { table } from '@/lib/cli/terminal/table';

interface Options extends OutputOptions {
  env?: string;
}

const describe = (name: string, { env }: Options) =>
  safeText(`the secret ${name}${env ? ` for ${env}` : ''}`);

export async function setSecret(
  name: string,
  options: Options & { file?: string; keepNewline?: boolean },
): Promise<void> {
  const client = connect();
  const value = await readSecret(options.file ?? STDIN, 'secret', options);
  const result = await client.secrets.set({ name, environment: options.env, value });
  printResult(options, result, () => [`Stored ${describe(name, options)}.`]);
}

function renderSecrets(secrets: SecretView[]): string[] {
  if (secrets.length === 0) return ['There are no secrets. Store one with `mooring secret set`.'];
  return table(secrets, {
    name: (secret) => safeText(secret.name),
    env: (secret) => safeText(secret.environment ?? '(any)'),
    set: (secret) => formatTime(secret.updatedAt),
    by: (secret) => safeText(secret.updatedBy),
  });
}

export async function listSecrets(options: OutputOptions): Promise<void> {
  printResult(options, await connect().secrets.list(), renderSecrets);
}

export async function removeSecret(name: string, options: Options): Promise<void> {
  const result = await connect().secrets.remove({ name, environment: options.env });
  printResult(options, result, () => [`Removed ${describe(name, options)}.`]);
}
