import { type HostAccess, PendingValue } from '@/lib/engine/expressions/scope';
import { findProgram } from '@/lib/engine/external/search-folders';
import { osInfo } from '@/lib/engine/host/operating-system';
import { securityContext } from '@/lib/engine/host/security-context';
import { messageOf } from '@/lib/engine/text/errors';
import { memberOf } from '@/lib/engine/values/value';
import type { Run } from './types';

/** What secret extensions answered, so that each is asked once in a run. */
const fetchedSecrets = new WeakMap<Run, Map<string, string | Error>>();

/** The server's secrets come first. They have no vaults, so a vault means an extension. */
function secretOf(name: string, vault: string | undefined, run: Run): string {
  const given = vault === undefined ? memberOf(run.secrets, name) : undefined;
  if (typeof given === 'string') return given;

  const fetched = fetchedSecrets.get(run) ?? new Map<string, string | Error>();
  fetchedSecrets.set(run, fetched);
  const key = JSON.stringify([name, vault]);
  const known = fetched.get(key);
  if (known instanceof Error) throw known;
  if (known !== undefined) return known;
  throw new PendingValue(async () => {
    const { fetchSecret } = await import('@/lib/engine/external/extensions');
    const answer = await fetchSecret(name, vault, run).catch(
      (error) => new Error(messageOf(error)),
    );
    if (typeof answer === 'string') run.redactor.learn(answer, true);
    fetched.set(key, answer);
  });
}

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
      return findProgram(command);
    },
    secret: (name, vault) => secretOf(name, vault, run),
    context: () => ({ os: osInfo(run.root), security: securityContext() }),
    systemRoot: () =>
      run.systemRoot ?? (process.platform === 'win32' ? `${process.env.SystemDrive}\\` : '/'),
  };
}
