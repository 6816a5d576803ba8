import type { ReadContext } from '@/lib/engine/resources/builtin';
import { findCommand } from '@/lib/engine/system/find-command';
import { listOptional } from '@/lib/engine/system/read-optional';
import { commandFailure, runChecked, runCommand } from '@/lib/engine/system/run-command';
import { initScripts, scriptPath } from './init-scripts';

const BOOT_FOLDERS = ['S', '2', '3', '4', '5'].map((level) => `/etc/rc${level}.d`);
/** By the LSB, these mean dead with a pid or lock file left behind. */
const DIED = [1, 2];

/** `service` gives the script the bare environment that it has at boot. */
function runScript(name: string, action: string, context: ReadContext) {
  const options = { cwd: '/', keepLocale: action !== 'status' };
  if (findCommand('service')) return runCommand('service', [name, action], context, options);
  return runCommand(scriptPath(name), [action], context, options);
}

export const sysv = initScripts({
  reloadAction: /(^|[\s|("'])reload["']?\s*[|)]/m,

  async status(name, context) {
    const { exitCode, stdout, stderr } = await runScript(name, 'status', context);
    if (/^\s*usage:/im.test(`${stdout}\n${stderr}`)) {
      throw new Error(`${scriptPath(name)} has no status action, so its state cannot be known.`);
    }
    return { state: exitCode === 0 ? 'running' : 'stopped', hasFailed: DIED.includes(exitCode) };
  },

  async isEnabled(name) {
    const links = (await Promise.all(BOOT_FOLDERS.map(listOptional))).flat();
    return links.some((link) => /^S\d\d/.test(link) && link.slice(3) === name);
  },

  async setEnabled(name, enabled, context) {
    if (findCommand('update-rc.d')) {
      // A script that was never registered has no links to switch.
      await runChecked('update-rc.d', [name, 'defaults'], context);
      await runChecked('update-rc.d', [name, enabled ? 'enable' : 'disable'], context);
    } else {
      await runChecked('chkconfig', [name, enabled ? 'on' : 'off'], context);
    }
  },

  async run(name, action, context) {
    const result = await runScript(name, action, context);
    if (result.exitCode !== 0) throw commandFailure(`${name} ${action}`, result);
  },
});
