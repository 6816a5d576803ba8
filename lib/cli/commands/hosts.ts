import { Option, type Command } from 'commander';
import { lazy } from '@/lib/cli/lazy';
import { outputOption, repeatedOption, targetOption, wholeNumber } from './options';

const viewing = () => import('@/lib/cli/actions/host-view');
const editing = () => import('@/lib/cli/actions/host-edit');
const values = () => import('@/lib/cli/actions/host-values');

const SECRETS_HELP = `
A secret is never an argument. Give a file, "-" for standard input, or one of
MOORING_SSH_PASSWORD, MOORING_KEY_PASSPHRASE and MOORING_SUDO_PASSWORD.`;

const CREDENTIALS = ['keyFile', 'passwordFile', 'credential', 'agent'];

function credentialOption(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.conflicts(CREDENTIALS.filter((name) => name !== option.attributeName()));
}

function addSettings(command: Command): Command {
  return command
    .option('--port <port>', 'the SSH port', wholeNumber(1, 65_535))
    .addOption(credentialOption('--key-file <file>', 'sign in with this private key'))
    .option('--passphrase-file <file>', "the key's passphrase")
    .option('--certificate-file <file>', "the key's SSH certificate")
    .addOption(credentialOption('--password-file <file>', 'sign in with this password'))
    .addOption(credentialOption('--credential <name>', 'sign in with a stored credential'))
    .addOption(credentialOption('--agent', "sign in with the worker's ssh-agent"))
    .option('--sudo', 'run under sudo')
    .option('--sudo-password-file <file>', 'the password that sudo asks for')
    .option('--jump <name>', 'connect through this host')
    .option('--work-dir <folder>', 'where the engine is kept on the host')
    .option('--env <name>', 'the environment that it belongs to')
    .addOption(repeatedOption('--tag <tag>', 'add a tag'))
    .addOption(repeatedOption('--var <key=value>', 'set a variable; dots in the key nest'))
    .addOption(outputOption())
    .addHelpText('after', SECRETS_HELP);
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
