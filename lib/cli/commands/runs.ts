import type { Command } from 'commander';
import { lazy } from '@/lib/cli/lazy';
import { limitOption, outputOption, targetOption } from './options';

const actions = () => import('@/lib/cli/actions/runs');

const KINDS = [
  ['check', 'Compare hosts with what is declared'],
  ['preview', 'Show what an apply would change'],
  ['apply', 'Bring hosts to the declared state'],
] as const;

export function addRunCommands(program: Command): void {
  for (const [kind, description] of KINDS) {
    program
      .command(kind)
      .description(description)
      .addOption(targetOption())
      .option('--configuration <name>', 'only this configuration')
      .option('--resource <name>', 'only the resource with this name')
      .option('--property <name>', 'only this property')
      .addOption(outputOption())
      .action(lazy(actions, kind));
  }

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
