import { Option, type Command } from 'commander';
import { parseDuration } from '@/lib/cli/input/time';
import { lazy } from '@/lib/cli/lazy';
import { outputOption, repeatedOption, targetOption } from './options';

const MODES = ['monitor', 'auto-correct', 'apply-once'];

const PUSH_HELP = `
A new assignment monitors every 5 minutes, which changes no host. An assignment that
exists keeps the mode, interval and parameters that are not given.`;

export function addConfigurationCommands(program: Command): void {
  program
    .command('push')
    .description('Save a revision of a configuration, and assign it')
    .argument('<file>', 'a DSC v3 document, or "-" for standard input')
    .requiredOption('--name <name>', 'the name of the configuration')
    .addOption(targetOption('which hosts (default: those it has, or else all)'))
    .addOption(new Option('--mode <mode>', 'what to do about drift').choices(MODES))
    .option('--interval <duration>', 'how often to check, such as 30s, 5m or 1h', parseDuration)
    .addOption(repeatedOption('--param <key=value>', 'set a parameter for this assignment'))
    .option('-m, --message <text>', 'why this revision was made')
    .addOption(
      new Option('--no-assign', 'only save it').conflicts(['target', 'mode', 'interval', 'param']),
    )
    .addOption(outputOption())
    .addHelpText('after', PUSH_HELP)
    .action(lazy(() => import('@/lib/cli/actions/push'), 'push'));
}
