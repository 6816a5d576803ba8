import type { Command } from 'commander';
import { lazy } from '@/lib/cli/lazy';
import { dataOption } from './server';

const actions = () => import('@/lib/cli/actions/upkeep');

export function addUpkeepCommands(program: Command): void {
  program
    .command('backup <file>')
    .description('Write everything that the server stores to one file, even while it runs')
    .addOption(dataOption())
    .option('--no-key', 'leave out the encryption key, and keep it safe yourself')
    .action(lazy(actions, 'writeBackup'));

  program
    .command('restore <file>')
    .description('Fill a new data folder, or an empty DATABASE_URL, from a backup')
    .addOption(dataOption())
    .option('--key-file <file>', 'the encryption key, if the backup does not hold it')
    .action(lazy(actions, 'restoreBackup'));

  program
    .command('key')
    .description('Manage the key that encrypts credentials and secrets')
    .command('rotate')
    .description('Encrypt everything with a new key, while the server is stopped')
    .addOption(dataOption())
    .option('--new-key-file <file>', 'the key to change to (default: a new random one)')
    .action(lazy(actions, 'changeKey'));
}
