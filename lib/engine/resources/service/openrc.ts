import type { ReadContext } from '@/lib/engine/resources/builtin';
import { listOptional } from '@/lib/engine/system/read-optional';
import { commandFailure, runChecked, runCommand } from '@/lib/engine/system/run-command';
import { initScripts } from './init-scripts';

/** Exit codes of `status`: started and starting; stopped, stopping and inactive; dead. */
const RUNNING = [0, 8];
const STOPPED = [3, 4, 16];
const CRASHED = [32, 64];

async function runlevelsOf(name: string): Promise<string[]> {
  const levels: string[] = [];
  for (const level of await listOptional('/etc/runlevels')) {
    if ((await listOptional(`/etc/runlevels/${level}`)).includes(name)) levels.push(level);
  }
  return levels;
}

async function status(name: string, context: ReadContext) {
  const result = await runCommand('rc-service', [name, 'status'], context);
  if (![...RUNNING, ...STOPPED, ...CRASHED].includes(result.exitCode)) {
    throw commandFailure(`rc-service ${name} status`, result);
  }
  const state = RUNNING.includes(result.exitCode) ? 'running' : 'stopped';
  return { state, hasFailed: CRASHED.includes(result.exitCode) } as const;
}

export const openrc = initScripts({
  reloadAction: /^\s*reload\s*\(\)/m,
  status,

  isEnabled: async (name) => (await runlevelsOf(name)).length > 0,

  async setEnabled(name, enabled, context) {
    const levels = enabled ? ['default'] : await runlevelsOf(name);
    if (levels.length === 0) return;
    await runChecked('rc-update', [enabled ? 'add' : 'delete', name, ...levels], context);
  },

  async run(name, action, context) {
    // OpenRC takes a crashed service for started, and would not start it again.
    if ((await status(name, context)).hasFailed) {
      await runChecked('rc-service', [name, 'zap'], context);
    }
    await runChecked('rc-service', [name, action], context, { keepLocale: true, cwd: '/' });
  },
});
