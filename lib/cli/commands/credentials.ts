import type { Command } from 'commander';
import { lazy } from '@/lib/cli/lazy';
import { outputOption } from './options';
import { credentialOptions, sourceOption } from './sign-in';

const actions = () => import('@/lib/cli/actions/credentials');

export function addCredentialCommands(program: Command): void {
  const credential = program.command('credential').description('Keys and passwords for SSH');
  const storing = (usage: string, description: string) =>
    credentialOptions(credential.command(usage).description(description))
      .addOption(sourceOption('--generate', 'make a new key, whose private half stays in Mooring'))
      .addOption(outputOption());

  credential
    .command('list')
    .description('List credentials with their public keys')
    .addOption(outputOption())
    .action(lazy(actions, 'listCredentials'));

  storing('add <name>', 'Store a credential, and print its public key').action(
    lazy(actions, 'addCredential'),
  );
  storing('replace <name>', 'Replace a credential for every host that uses it').action(
    lazy(actions, 'replaceCredential'),
  );

  credential
    .command('remove <name>')
    .description('Remove a credential that no host uses')
    .addOption(outputOption())
    .action(lazy(actions, 'removeCredential'));
}
