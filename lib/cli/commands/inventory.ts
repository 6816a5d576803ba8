import type { Command } from 'commander';
import { lazy } from '@/lib/cli/lazy';
import { outputOption, repeatedOption, targetOption } from './options';
import { signInOptions } from './sign-in';

export function addInventoryCommands(host: Command): void {
  const importing = host
    .command('import')
    .description('Add and update hosts from an inventory')
    .argument('<files...>', 'CSV, Ansible INI or YAML, ssh_config and known_hosts, or a folder')
    .option('--dry-run', 'show what would be imported, and store nothing')
    .option('--accept-new', 'pin whichever key each new host shows now')
    .option('--read-keys', 'send the private keys that the inventory names')
    .option('--user <user>', 'the account, where the inventory names none')
    .option('--env <name>', 'the environment, where the inventory names none')
    .addOption(repeatedOption('--tag <tag>', 'add a tag to every host'));
  signInOptions(importing)
    .addOption(outputOption())
    .action(lazy(() => import('@/lib/cli/actions/host-import'), 'importHosts'));

  host
    .command('confirm')
    .description('Show the keys of imported hosts, and pin them')
    .addOption(targetOption())
    .option('--accept-new', 'pin them without asking')
    .addOption(outputOption())
    .action(lazy(() => import('@/lib/cli/actions/host-keys'), 'confirmKeys'));
}
