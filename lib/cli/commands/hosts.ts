import { Option, type Command } from 'commander';
import { parseMoment } from '@/lib/cli/input/time';
import { lazy } from '@/lib/cli/lazy';
import { addInventoryCommands } from './inventory';
import { outputOption, repeatedOption, targetOption, wholeNumber } from './options';
import { signInOptions } from './sign-in';

const viewing = () => import('@/lib/cli/actions/host-view');
const editing = () => import('@/lib/cli/actions/host-edit');
const values = () => import('@/lib/cli/actions/host-values');

function addSettings(command: Command): Command {
  return signInOptions(command)
    .option('--port <port>', 'the SSH port', wholeNumber(1, 65_535))
    .option('--jump <name>', 'connect through this host')
    .option('--work-dir <folder>', 'where the engine is kept on the host')
    .option('--env <name>', 'the environment that it belongs to')
    .addOption(repeatedOption('--tag <tag>', 'add a tag'))
    .addOption(repeatedOption('--var <key=value>', 'set a variable; dots in the key nest'))
    .addOption(outputOption());
}

export function addHostCommands(program: Command): void {
  const host = program.command('host').description('Add, list and change hosts');

  const add = host
    .command('add <name>')
    .description('Add a host and pin its key')
    .requiredOption('--address <address>', 'its DNS name or IP address')
    .requiredOption('--user <user>', 'the account to sign in as')
    .addOption(
      new Option('--fingerprint <SHA256:…>', 'the host key to expect').conflicts('acceptNew'),
    )
    .option('--accept-new', 'pin whichever key the host shows now');
  addSettings(add).action(lazy(editing, 'addHost'));
  addInventoryCommands(host);

  host
    .command('list')
    .description('List hosts with their status')
    .addOption(targetOption())
    .addOption(outputOption())
    .action(lazy(viewing, 'listHosts'));

  host
    .command('show <name>')
    .description('Show a host and its resources')
    .addOption(outputOption())
    .action(lazy(viewing, 'showHost'));

  host
    .command('vars <name>')
    .description("Show a host's values, and where each comes from")
    .addOption(outputOption())
    .action(lazy(values, 'showVariables'));

  host
    .command('document <name> [configuration]')
    .description("Print a document with this host's values in it")
    .addOption(outputOption())
    .action(lazy(values, 'showDocument'));

  host
    .command('compare <name> [other]')
    .description('Compare a host with another, or with itself at an earlier moment')
    .option(
      '--at <time>',
      'take the first host as it was at this date or time, or this long ago',
      parseMoment,
    )
    .addOption(outputOption())
    .action(lazy(() => import('@/lib/cli/actions/history'), 'compareHosts'));

  const set = host
    .command('set <name>')
    .description('Change a host; what is not named stays as it is')
    .option('--rename <name>', 'a new name')
    .option('--address <address>', 'its DNS name or IP address')
    .option('--user <user>', 'the account to sign in as');
  addSettings(set)
    .option('--no-sudo', 'stop using sudo')
    .option('--no-jump', 'connect directly')
    .option('--no-work-dir', 'let Mooring choose where the engine is kept')
    .option('--no-env', 'take it out of its environment')
    .addOption(repeatedOption('--untag <tag>', 'remove a tag'))
    .addOption(repeatedOption('--unset <key>', 'remove a variable'))
    .action(lazy(editing, 'setHost'));

  host
    .command('test <name>')
    .description('Test the connection, step by step')
    .addOption(outputOption())
    .action(lazy(viewing, 'testHost'));

  host
    .command('accept-key <name>')
    .description('Accept a changed host key')
    .option('--fingerprint <SHA256:…>', 'the new key, as read on the host itself')
    .addOption(outputOption())
    .action(lazy(editing, 'acceptHostKey'));

  host
    .command('remove <name>')
    .description('Remove a host, keeping its history')
    .option('--uninstall', 'first remove the engine and its state from the host')
    .addOption(outputOption())
    .action(lazy(editing, 'removeHost'));
}
