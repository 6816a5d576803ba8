import type { Command } from 'commander';
import { outputOption, repeatedOption } from '@/lib/cli/commands/options';
import { lazy } from '@/lib/cli/lazy';

const HELP = `
It reads MOF, psd1, Configuration scripts, Ansible win_dsc tasks, Puppet dsc resources, Chef
dsc_resource and WinGet files, and runs none of them. Passwords become [secret('NAME')] and
are never printed or written. It exits 0 when complete, and 2 when a problem is an error.`;

export function addImportCommand(program: Command): void {
  program
    .command('import')
    .description('Convert classic PowerShell DSC to DSC v3 documents')
    .argument('<file...>', 'what to convert, or "-" for standard input')
    .option('--data <psd1>', 'the configuration data, in place of what the script names')
    .addOption(repeatedOption('--param <name=value>', 'give a parameter of the script'))
    .option('--keep-types', 'leave every instance as Module/Resource')
    .option('--out <dir>', 'write each document to a YAML file in this folder')
    .addOption(outputOption())
    .addHelpText('after', HELP)
    .action(lazy(() => import('./run'), 'runImport'));
}
