import type { Command } from 'commander';
import { lazy } from '@/lib/cli/lazy';
import { outputOption, variableOptions } from './options';

const variables = () => import('@/lib/cli/actions/variables');
const secrets = () => import('@/lib/cli/actions/secrets');

function addEnvironmentCommands(env: Command): void {
  env
    .command('list')
    .description('List environments with their own variables')
    .addOption(outputOption())
    .action(lazy(variables, 'listEnvironments'));

  variableOptions(env.command('set <name>'))
    .description('Create or change an environment; what is not named stays as it is')
    .option('--parent <name>', 'inherit variables and secrets from this environment')
    .option('--no-parent', 'inherit from none')
    .addOption(outputOption())
    .action(lazy(variables, 'setEnvironment'));

  env
    .command('remove <name>')
    .description('Remove an environment that nothing uses')
    .addOption(outputOption())
    .action(lazy(variables, 'removeEnvironment'));
}

function addTagCommands(tag: Command): void {
  tag
    .command('list')
    .description('List tags with their variables')
    .addOption(outputOption())
    .action(lazy(variables, 'listTags'));

  variableOptions(tag.command('set <name>'))
    .description('Change the variables of every host that has this tag')
    .addOption(outputOption())
    .action(lazy(variables, 'setTag'));
}

function addSecretCommands(secret: Command): void {
  secret
    .command('set <name>')
    .description("Store a secret from standard input, for [secret('NAME')]")
    .option('--env <name>', 'only for this environment and those that inherit from it')
    .option('--file <file>', 'read it from this file instead')
    .option('--keep-newline', 'keep the newline that ends a value of one line')
    .addOption(outputOption())
    .action(lazy(secrets, 'setSecret'));

  secret
    .command('list')
    .description('List secrets; their values cannot be read back')
    .addOption(outputOption())
    .action(lazy(secrets, 'listSecrets'));

  secret
    .command('remove <name>')
    .description('Remove a secret')
    .option('--env <name>', "that environment's secret")
    .addOption(outputOption())
    .action(lazy(secrets, 'removeSecret'));
}

export function addDataCommands(program: Command): void {
  addEnvironmentCommands(program.command('env').description('Environments and their variables'));
  addTagCommands(program.command('tag').description('Variables on tags'));
  addSecretCommands(program.command('secret').description('Store, list and remove secrets'));
}
