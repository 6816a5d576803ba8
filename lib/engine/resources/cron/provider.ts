import type { Observation, Provider, ReadContext } from '@/lib/engine/resources/builtin';
import { findUser } from '@/lib/engine/system/accounts';
import { findCommand } from '@/lib/engine/system/find-command';
import { commandFailure, runChecked, runCommand } from '@/lib/engine/system/run-command';
import { escapeCommand, findJob, type Job, withJob } from './jobs';
import { checkSchedule, tidySchedule } from './schedule';

export interface CronProperties {
  name: string;
  user?: string;
  schedule?: string;
  command?: string;
  _exist?: boolean;
}

/** The arguments that pick the user, or why there can be no such crontab yet. */
async function selectUser({ user }: CronProperties, context: ReadContext) {
  if (!findCommand('crontab'))
    return { obstacle: 'cron is not installed: there is no crontab command.' };
  if (user === undefined) return { args: [] };
  const account = await findUser(user, context);
  if (!account) return { obstacle: `There is no user "${user}" on this host.` };
  // Only root may use -u, even for the account's own crontab.
  return { args: account.uid === process.geteuid?.() ? [] : ['-u', account.name] };
}

async function listCrontab(args: string[], context: ReadContext): Promise<string> {
  const result = await runCommand('crontab', [...args, '-l'], context);
  if (result.exitCode === 0) return result.stdout;
  if (/no crontab for|No such file/i.test(result.stderr)) return '';
  throw commandFailure('crontab', result);
}

async function readJob(properties: CronProperties, context: ReadContext) {
  const { args } = await selectUser(properties, context);
  if (!args) return undefined;
  const crontab = await context.shared(`crontab:${args.join(' ')}`, () =>
    listCrontab(args, context),
  );
  return findJob(crontab, properties.name);
}

async function writeJob(properties: CronProperties, job: Job | undefined, context: ReadContext) {
  const { args, obstacle } = await selectUser(properties, context);
  if (!args) throw new Error(obstacle);
  const before = await listCrontab(args, context);
  if (before.includes('\uFFFD')) {
    throw new Error('The crontab is not UTF-8, and rewriting it would damage other lines.');
  }
  const input = withJob(before, properties.name, job);
  if (input === before) return;
  await runChecked('crontab', [...args, input === '' ? '-r' : '-'], context, { input });
}

const unescape = (command: string) => command.replaceAll('\\%', '%');

async function read(properties: CronProperties, context: ReadContext): Promise<Observation> {
  const { name, schedule, command, _exist = true } = properties;
  if (/[\r\n\0]/.test(name + (command?.trim() ?? '')) || name !== name.trim()) {
    throw new Error('name and command must each be a single line, and name has no outer spaces.');
  }
  if (schedule !== undefined) checkSchedule(schedule);
  const { obstacle } = await selectUser(properties, context);
  if (obstacle && _exist) context.note(obstacle);
  const job = await readJob(properties, context);
  const { desired, actual }: Observation = { desired: { _exist }, actual: { _exist: !!job } };
  if (schedule !== undefined) {
    desired.schedule = tidySchedule(schedule);
    actual.schedule = job ? tidySchedule(job.schedule) : null;
  }
  if (command !== undefined) {
    const written = escapeCommand(command);
    desired.command = unescape(written);
    actual.command = job ? unescape(job.command) : null;
    // A bare % in the crontab reads the same, yet cuts the command short.
    if (job && job.command !== escapeCommand(job.command))
      actual.command = job.command.replace(/(?<!\\)%/g, '\n');
  }
  return { desired, actual };
}

export const provider: Provider<CronProperties> = {
  read,

  async change({ properties, mend }, context) {
    if (properties._exist === false) return writeJob(properties, undefined, context);
    const old = await readJob(properties, context);
    const schedule =
      old && !mend.has('schedule')
        ? old.schedule
        : properties.schedule?.trim().replace(/\s+/g, ' ');
    const command =
      old && !mend.has('command') ? old.command : escapeCommand(properties.command ?? '');
    if (!schedule || !command) throw new Error('A new job needs a schedule and a command.');
    await writeJob(properties, { schedule, command }, context);
  },

  undo: {
    async snapshot(identity, context) {
      return { ...(await readJob(identity, context)) };
    },
    restore({ identity, restore, current }, context) {
      const { schedule, command } = { ...current, ...restore };
      const existed = typeof schedule === 'string' && typeof command === 'string';
      return writeJob(identity, existed ? { schedule, command } : undefined, context);
    },
  },

  async capture(identity, context) {
    const job = await readJob(identity, context);
    if (!job) throw new Error(`There is no cron job named "${identity.name}".`);
    return { ...identity, schedule: job.schedule, command: unescape(job.command) };
  },
};
