import type { ApiClient } from '@/lib/api/client';
import { nameSelector, type ImportedHost, type ImportResult } from '@/lib/api/types';
import { connect } from '@/lib/cli/api/connect';
import type { OutputOptions } from '@/lib/cli/commands/options';
import { EXIT } from '@/lib/cli/exit-code';
import { readCredential, readSudo, type SignInOptions } from '@/lib/cli/input/credentials';
import { readInventoryFiles, readNamedKeys } from '@/lib/cli/input/inventory';
import { renderImport } from '@/lib/cli/render/inventory';
import { renderProblem } from '@/lib/cli/render/problems';
import { count, someNames } from '@/lib/cli/render/words';
import { printNote, printResult } from '@/lib/cli/terminal/output';
import { safeText } from '@/lib/cli/terminal/safe-text';
import { pinShownKeys } from './host-keys';

interface Options extends OutputOptions, SignInOptions {
  dryRun?: boolean;
  readKeys?: boolean;
  acceptNew?: boolean;
  user?: string;
  env?: string;
  tag?: string[];
}

/** So many names fit in a selector, which travels in a URL. */
const NAMES_PER_SCAN = 30;

async function send(client: ApiClient, paths: string[], options: Options): Promise<ImportResult> {
  const { sudo, sudoPassword } = await readSudo(options);
  const request = {
    files: await readInventoryFiles(paths),
    dryRun: options.dryRun,
    user: options.user,
    credential: await readCredential(options),
    sudo,
    sudoPassword: sudoPassword ?? undefined,
    environment: options.env,
    tags: options.tag,
  };
  if (!options.readKeys) return client.inventory.import(request);
  const { keyFiles } = await client.inventory.import({ ...request, dryRun: true });
  return client.inventory.import({ ...request, keyFiles: await readNamedKeys(keyFiles) });
}

function reportProblems({ problems, keyFiles }: ImportResult, { readKeys }: Options): void {
  for (const problem of problems) printNote(renderProblem(problem.file, problem));
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  if (errors > 0)
    throw new Error(
      `There ${errors === 1 ? 'is' : 'are'} ${count(errors, 'error')}, so nothing was imported.`,
    );
  if (keyFiles.length > 0 && !readKeys) {
    printNote(`The inventory names private keys (${someNames(keyFiles)}). --read-keys sends them.`);
  }
}

/** Only the imported hosts: others that wait for confirmation are no part of this command. */
async function pinImported(client: ApiClient, hosts: ImportedHost[]): Promise<void> {
  const waiting = hosts.filter(({ keyConfirmed }) => !keyConfirmed);
  for (let start = 0; start < waiting.length; start += NAMES_PER_SCAN) {
    const batch = waiting.slice(start, start + NAMES_PER_SCAN);
    const { left } = await pinShownKeys(client, nameSelector(...batch.map(({ name }) => name)));
    for (const host of batch) host.keyConfirmed = !left.some(({ name }) => name === host.name);
    for (const { name, error } of left) printNote(safeText(`${name}: ${error}`));
  }
}

export async function importHosts(paths: string[], options: Options): Promise<number> {
  const client = connect();
  const result = await send(client, paths, options);
  reportProblems(result, options);
  const { hosts, imported } = result;
  if (imported && options.acceptNew) await pinImported(client, hosts);
  printResult(options, hosts, () => renderImport(hosts, options.dryRun));

  const waiting = hosts.filter(({ keyConfirmed }) => !keyConfirmed).length;
  if (!imported || waiting === 0) return EXIT.ok;
  printNote(
    `${count(waiting, 'host is', 'hosts are')} not used until \`mooring host confirm\` pins a key.`,
  );
  return options.acceptNew ? EXIT.failure : EXIT.ok;
}
