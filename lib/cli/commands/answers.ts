import { Option, type Command } from 'commander';
import { parseDeadline } from '@/lib/cli/input/time';
import { lazy } from '@/lib/cli/lazy';
import { outputOption, scopeOptions } from './options';

const actions = () => import('@/lib/cli/actions/answers');

/** The ways to answer drift other than fixing it. */
export function addAnswerCommands(program: Command): void {
  const command = (name: string, description: string) =>
    scopeOptions(program.command(name).description(description)).addOption(outputOption());

  command('waive', 'Let drift stand for a time')
    .requiredOption('--reason <text>', 'why it may stand')
    .requiredOption('--until <time>', 'a date or time, or how long, such as 7d', parseDeadline)
    .action(lazy(actions, 'waive'));

  command('unwaive', 'End waivers now').action(lazy(actions, 'unwaive'));

  command('accept', 'Declare the value that a host has')
    .addOption(
      new Option('--as <what>', 'for that host alone, or for all that share the document')
        .choices(['variable', 'revision'])
        .makeOptionMandatory(),
    )
    .option('--dry-run', 'only show the edit')
    .option('-m, --message <text>', "the revision's message")
    .action(lazy(actions, 'accept'));

  command('resume', 'Let auto-correct act again where it has paused').action(
    lazy(actions, 'resume'),
  );
}
