import type { Command } from 'commander';
import { parseMoment } from '@/lib/cli/input/time';
import { lazy } from '@/lib/cli/lazy';
import { limitOption, outputOption, scopeOptions, targetOption } from './options';

export function addStateCommands(program: Command): void {
  program
    .command('drift')
    .description('List what differs, as last seen; contacts no host')
    .addOption(targetOption())
    .option('--configuration <name>', 'only this configuration')
    .option('--resource <name>', 'only the resource with this name')
    .option('--waived', 'list the waived drift instead')
    .addOption(outputOption())
    .action(lazy(() => import('@/lib/cli/actions/drift'), 'listDrift'));

  scopeOptions(program.command('history'))
    .description('List what drifted and what was changed, newest first')
    .option('--host <name>', 'only this host, which may have been removed')
    .option('--kind <kind>', 'only events of this kind, such as drifted or corrected')
    .option('--actor <name>', 'only what this person or token did')
    .option('--run <run>', 'only what this run found or did')
    .option('--since <time>', 'from this date or time, or this long ago, such as 2h', parseMoment)
    .option('--until <time>', 'up to this date or time, or this long ago', parseMoment)
    .option('--diff', 'show values in full, with line diffs')
    .addOption(limitOption('at most this many (default: 50 as text, otherwise all)'))
    .addOption(outputOption('csv'))
    .action(lazy(() => import('@/lib/cli/actions/history'), 'listHistory'));
}
