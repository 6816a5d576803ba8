import { realpathSync } from 'node:fs';
import { isAbsolute, join, resolve, sep } from 'node:path';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import type { Entry } from './entry';

type Sandbox = Pick<ReadContext, 'root'>;

/** A link's target as people know it: in a sandbox, without the sandbox's own folder. */
export function readLink(link: Entry, { root }: Sandbox): string {
  const target = link.linkTarget();
  if (root === undefined) return target;
  const prefix = realpathSync(root) + sep;
  return target.startsWith(prefix) ? target.slice(prefix.length - 1) : target;
}

/** What to store in a link. In a sandbox, it stays inside even when another program follows it. */
export function storedTarget(link: Entry, target: string, { root }: Sandbox): string {
  if (root === undefined) return target;
  const sandbox = realpathSync(root);
  const stored = isAbsolute(target) ? sandbox + target : target;
  const destination = join(resolve(link.folder.hostPath, stored), sep);
  // After a name that is itself a link, `..` would climb from wherever that link leads.
  const climbsLate = /(^|\/)(?!\.\.?\/)[^/]+\/(.*\/)?\.\.(\/|$)/.test(target);
  if (climbsLate || !destination.startsWith(sandbox + sep)) {
    throw new Error(`The link target "${target}" could lead out of the sandbox.`);
  }
  return stored;
}
