import type { HostAccess } from '@/lib/engine/expressions/scope';
import { osInfo } from '@/lib/engine/host/operating-system';
import { securityContext } from '@/lib/engine/host/security-context';
import { findCommand } from '@/lib/engine/system/find-command';
import type { Run } from './types';

/** What the expressions of one document can learn from the host. */
export function hostAccess(run: Run, configRoot: string | undefined): HostAccess {
  function refuseInSandbox(): void {
    if (run.root !== undefined) throw new Error('a sandbox host has no environment of its own');
  }

  return {
    envvar(name) {
      if (name === 'DSC_CONFIG_ROOT' && configRoot !== undefined) return configRoot;
      refuseInSandbox();
      return Object.hasOwn(process.env, name) ? process.env[name] : undefined;
    },
    which(command) {
      refuseInSandbox();
      return findCommand(command);
    },
    secret(name) {
      const given = Object.hasOwn(run.secrets, name) ? run.secrets[name] : undefined;
      if (given !== undefined) return given;
      throw new Error(`there is no secret named "${name}"`);
    },
    context: () => ({ os: osInfo(run.root), security: securityContext() }),
    systemRoot: () =>
      run.systemRoot ?? (process.platform === 'win32' ? `${process.env.SystemDrive}\\` : '/'),
  };
}
