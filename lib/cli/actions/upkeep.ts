import { printLines } from '@/lib/cli/terminal/output';
import { backUp, restore, rotateKey } from '@/lib/server';

export async function writeBackup(
  file: string,
  { dataDir, key }: { dataDir?: string; key: boolean },
): Promise<void> {
  const { rows, holdsKey } = await backUp({ file, dataDirectory: dataDir, key });
  printLines([
    `Backed up ${rows} rows to ${file}.`,
    holdsKey
      ? "It holds the encryption key, and so every host's credentials. Guard it as you do the server."
      : 'It does not hold the encryption key, without which it cannot be restored.',
  ]);
}

export async function restoreBackup(
  file: string,
  { dataDir, keyFile }: { dataDir?: string; keyFile?: string },
): Promise<void> {
  const { rows, folder, createdAt } = await restore({ file, dataDirectory: dataDir, keyFile });
  printLines([
    `Restored ${rows} rows as of ${createdAt}, for the data folder ${folder}.`,
    'Once the server starts, auto-correct enforces the configurations of that moment.',
  ]);
}

export async function changeKey({
  dataDir,
  newKeyFile,
}: {
  dataDir?: string;
  newKeyFile?: string;
}): Promise<void> {
  const { values, folder, isInFolder } = await rotateKey({ dataDirectory: dataDir, newKeyFile });
  printLines([
    `Changed the key. Values encrypted again: ${values}. Everyone has to sign in again.`,
    isInFolder
      ? `The new key is in ${folder}. Give it to any separate worker, and take a new backup.`
      : 'Set MOORING_SECRET_KEY to the new key for the server and every worker.',
  ]);
}
