import type { Command } from 'commander';
import { lazy } from '@/lib/cli/lazy';
import { limitOption, outputOption, scopeOptions } from './options';

const actions = () => import('@/lib/cli/actions/runs');

const KINDS = [
  ['check', 'Compare hosts with what is declared'],
  ['preview', 'Show what an apply would change'],
  ['apply', 'Bring hosts to the declared state'],
] as const;

export function addRunCommands(program: Command): void {
  for (const [kind, description] of KINDS) {
    scopeOptions(program.command(kind))
      .description(description)
      .addOption(outputOption())
      .action(lazy(actions, kind));
  }

  program
    .command('undo <run>')
    .description('Put back what a run changed')
    .option('--preview', 'only show what would be put back')
    .option('--overwrite', 'also put back what has changed again since')
    .option('-y, --yes', 'do not ask first, which it does only on a terminal')
    .addOption(outputOption())
    .action(lazy(() => import('@/lib/cli/actions/undo'), 'undo'));

  const run = program.command('run').description('List, show and cancel runs');

  run
    .command('list')
    .description('List runs, newest first')
    .option('--host <name>', 'only runs on this host')
    .option('--active', 'only runs that are queued or running')
    .option('--scheduled', 'include the checks that the schedule started')
    .addOption(limitOption('at most this many (default: 50 as text, otherwise all)'))
    .addOption(outputOption())
    .action(lazy(actions, 'listRuns'));

  run
    .command('show <run>')
    .description('Show the results of a run')
    .option('--wait', 'wait for it to end, and exit as the run would')
    .addOption(outputOption())
    .action(lazy(actions, 'showRun'));

  run
    .command('cancel <run>')
    .description('Stop a run after the resources under way')
    .addOption(outputOption())
    .action(lazy(actions, 'cancelRun'));
}
