import { existsSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { type AccountRef, findUser, groupId } from './accounts';
import { findCommand } from './find-command';
import { assertRoot } from './privileges';
import type { CommandOptions } from './run-command';

/** How to start a program under an account. */
export interface Identity {
  /** The user it will run as, where that is not the engine's own. */
  uid?: number;
  /** Goes before the program and its arguments. */
  prefix: string[];
  options: Pick<CommandOptions, 'uid' | 'gid' | 'cwd' | 'env'>;
}

/** BusyBox has a `setpriv` too, which cannot change the user. */
function findSetpriv(): string | undefined {
  const path = findCommand('setpriv');
  return path && basename(realpathSync(path)) !== 'busybox' ? path : undefined;
}

export async function identityOf(
  account: { user?: AccountRef; group?: AccountRef },
  context: ReadContext,
): Promise<Identity> {
  if (account.user === undefined && account.group === undefined) return { prefix: [], options: {} };

  const ownUid = process.getuid?.() ?? 0;
  const user = await findUser(account.user ?? ownUid, context);
  if (!user) throw new Error(`There is no user "${account.user ?? ownUid}" on this host.`);
  const { uid, name, home, shell } = user;
  const gid = account.group === undefined ? user.gid : await groupId(account.group, context);
  const options = {
    cwd: existsSync(home) ? home : '/',
    env: { HOME: home, USER: name, LOGNAME: name, SHELL: shell, XDG_RUNTIME_DIR: undefined },
  };

  if (uid === ownUid && gid === process.getgid?.()) return { prefix: [], options };
  assertRoot(`run as "${name}"`);

  // Node's own way to change user drops the supplementary groups.
  const setpriv = findSetpriv();
  if (!setpriv) return { uid, prefix: [], options: { ...options, uid, gid } };
  const prefix = [setpriv, `--reuid=${uid}`, `--regid=${gid}`, '--init-groups', '--'];
  return { uid, prefix, options };
}

/** Adds a document's variables, which win over the account's. */
export function withVariables(
  options: Identity['options'],
  variables: Record<string, string | number | boolean> = {},
): Identity['options'] {
  const texts = Object.entries(variables).map(([name, value]) => [name, String(value)]);
  return { ...options, env: { ...options.env, ...Object.fromEntries(texts) } };
}
