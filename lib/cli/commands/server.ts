import { Option, type Command } from 'commander';
import { lazy } from '@/lib/cli/lazy';
import { wholeNumber } from './options';

const actions = () => import('@/lib/cli/actions/server');

export const dataOption = () =>
  new Option('--data-dir <folder>', 'where the database and its key are kept (MOORING_DATA_DIR)');

export function addServerCommands(program: Command): void {
  program
    .command('serve')
    .description('Run the database, the web server and a worker')
    .addOption(dataOption())
    .option('--port <port>', 'the port to listen on (default: 3000)', wholeNumber(0, 65_535))
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
    .option('--demo', 'run a fleet of sandbox hosts, in a data folder of its own')
    .action(lazy(actions, 'runServer'));

  program
    .command('worker')
    .description('Run one more worker, on DATABASE_URL')
    .addOption(dataOption())
    .action(lazy(actions, 'runExtraWorker'));

  program
    .command('token')
    .description('Make API tokens')
    .command('create')
    .description('Print a new API token, and nothing else')
    .addOption(dataOption())
    .addOption(
      new Option('--role <role>', 'what it may do')
        .choices(['viewer', 'operator', 'admin'])
        .default('admin'),
    )
    .option('--name <name>', 'what the history calls it')
    .option('--expires-in-days <days>', 'how long it works', wholeNumber(1, 3650))
    .action(lazy(actions, 'printToken'));

  program
    .command('admin')
    .description('Get back into the dashboard')
    .command('recover <email>')
    .description('Print a one-time link that sets a password, and make that person an admin')
    .addOption(dataOption())
    .action(lazy(actions, 'printRecoveryLink'));
}
