import { Option, type Command } from 'commander';

const SOURCES = ['keyFile', 'passwordFile', 'credential', 'agent', 'generate'];

const SECRETS_HELP = `
A secret is never an argument. Give a file, "-" for standard input, or one of
MOORING_SSH_PASSWORD, MOORING_KEY_PASSPHRASE and MOORING_SUDO_PASSWORD.`;

/** One of the options that say what to sign in with, which exclude each other. */
export function sourceOption(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.conflicts(SOURCES.filter((name) => name !== option.attributeName()));
}

export function credentialOptions(command: Command): Command {
  return command
    .addOption(sourceOption('--key-file <file>', 'sign in with this private key'))
    .option('--passphrase-file <file>', "the key's passphrase")
    .option('--certificate-file <file>', "the key's SSH certificate")
    .addOption(sourceOption('--password-file <file>', 'sign in with this password'))
    .addOption(sourceOption('--agent', "sign in with the worker's ssh-agent"));
}

export function signInOptions(command: Command): Command {
  return credentialOptions(command)
    .addOption(sourceOption('--credential <name>', 'sign in with a stored credential'))
    .option('--sudo', 'run under sudo')
    .option('--sudo-password-file <file>', 'the password that sudo asks for')
    .addHelpText('after', SECRETS_HELP);
}
