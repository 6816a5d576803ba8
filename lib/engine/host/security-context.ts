import { readdirSync } from 'node:fs';

function isElevated(): boolean {
  if (process.geteuid) return process.geteuid() === 0;
  try {
    // On Windows, only an elevated process can list the registry's files.
    readdirSync(`${process.env.SystemRoot ?? 'C:\\Windows'}\\System32\\config`);
    return true;
  } catch {
    return false;
  }
}

export function securityContext(): 'elevated' | 'restricted' {
  return isElevated() ? 'elevated' : 'restricted';
}

/** `subject` leads the error. */
export function requireSecurityContext(required: string | undefined, subject: string): void {
  const wanted = required?.toLowerCase() ?? 'current';
  if (wanted === 'current' || wanted === securityContext()) return;
  const need = wanted === 'elevated' ? 'must' : 'must not';
  throw new Error(
    `${subject} requires the ${wanted} security context: it ${need} run as root or an administrator.`,
  );
}
