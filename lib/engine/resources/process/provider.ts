import type { Provider, Undo } from '@/lib/engine/resources/builtin';
import { startProcess, stopProcesses } from './control';
import type { ProcessProperties } from './definition';
import { findProcesses, workingDirectoryOf } from './find';

type Launch = { arguments: string[]; user: number; workingDirectory: string };

const undo: Undo<ProcessProperties> = {
  /** One key for each different way in which it runs. Workers that it forked look the same. */
  async snapshot(identity, context) {
    const launches: Record<string, Launch> = {};
    for (const running of await findProcesses(identity, context)) {
      const workingDirectory = (await workingDirectoryOf(running)) ?? '/';
      const launch = { arguments: running.arguments, user: running.uid, workingDirectory };
      launches[JSON.stringify([launch.user, ...launch.arguments])] ??= launch;
    }
    return launches;
  },

  async restore({ identity, restore, current }, context) {
    for (const [key, earlier] of Object.entries(restore)) {
      const launch = { ...identity, ...((earlier ?? current[key]) as Launch) };
      if (earlier) await startProcess(launch, context);
      else if (current[key]) await stopProcesses(await findProcesses(launch, context), context);
    }
  },

  caveat({ properties: { _exist = true } }) {
    return _exist ? undefined : 'The process starts afresh, without its environment or open files.';
  },
};

export const provider: Provider<ProcessProperties> = {
  async read(declared, context) {
    const running = await findProcesses(declared, context);
    return { desired: { _exist: declared._exist ?? true }, actual: { _exist: running.length > 0 } };
  },

  async change({ properties: declared }, context) {
    if (declared._exist ?? true) return startProcess(declared, context);
    return stopProcesses(await findProcesses(declared, context), context);
  },

  needsRefresh: ({ properties, changed }) => changed.size === 0 && properties._exist !== false,

  async refresh({ properties: declared }, context) {
    const running = await findProcesses(declared, context);
    if (running.length === 0) return false;
    await stopProcesses(running, context);
    await startProcess(declared, context);
    return true;
  },

  undo,
};
