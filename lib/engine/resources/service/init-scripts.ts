import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { assertRoot } from '@/lib/engine/system/privileges';
import { type InitSystem, missingService, type ServiceStatus } from './init-system';

/** What differs between OpenRC and SysV. `name` is that of a script in /etc/init.d. */
interface Dialect {
  /** Finds the reload action in a script's text. */
  reloadAction: RegExp;
  status(name: string, context: ReadContext): Promise<Pick<ServiceStatus, 'state' | 'hasFailed'>>;
  isEnabled(name: string): Promise<boolean>;
  setEnabled(name: string, enabled: boolean, context: ReadContext): Promise<void>;
  run(name: string, action: string, context: ReadContext): Promise<void>;
}

/** So that one document serves hosts with and without systemd. */
const scriptName = (name: string) => name.replace(/\.service$/, '');

export const scriptPath = (name: string) => `/etc/init.d/${name}`;

export function initScripts(dialect: Dialect): InitSystem {
  return {
    async status(service, context) {
      if (service.masked) throw new Error('Only systemd can mask a service. Use enabled: false.');
      const name = scriptName(service.name);
      const common = { enabled: await dialect.isEnabled(name), masked: false };
      if (!existsSync(scriptPath(name))) {
        return { ...common, enabled: false, exists: false, state: 'stopped', hasFailed: false };
      }
      return { ...common, exists: true, ...(await dialect.status(name, context)) };
    },

    async perform(actions, service, context) {
      const name = scriptName(service);
      if (!existsSync(scriptPath(name))) throw missingService(name);
      assertRoot('change services');
      const canReload = dialect.reloadAction.test(await readFile(scriptPath(name), 'utf8'));
      for (const action of actions) {
        if (action === 'enable' || action === 'disable') {
          await dialect.setEnabled(name, action === 'enable', context);
        } else {
          await dialect.run(name, action === 'reload' && !canReload ? 'restart' : action, context);
        }
      }
    },
  };
}
