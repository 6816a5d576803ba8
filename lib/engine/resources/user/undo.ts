import type { ReadContext, Undo } from '@/lib/engine/resources/builtin';
import { runAccountTool } from '@/lib/engine/system/account-tools';
import { findGroup, findUser } from '@/lib/engine/system/accounts';
import { sortedNames } from '@/lib/engine/system/membership';
import { removeUser, writePassword } from './change';
import type { UserProperties } from './definition';
import { groupsOf } from './observe';
import { readShadow } from './shadow';

type Saved = {
  _exist?: boolean;
  /** The gid of the group that has the user's name, which comes and goes with the user. */
  ownGroup?: number | null;
  uid?: number;
  group?: number;
  groups?: string;
  home?: string;
  shell?: string;
  fullName?: string;
  passwordHash?: string;
  /** The dates and periods of /etc/shadow, in its order. */
  ageing?: string[];
};

const ACCOUNT_OPTIONS = [
  ['uid', '-u'],
  ['group', '-g'],
  ['groups', '-G'],
  ['home', '-d'],
  ['shell', '-s'],
  ['fullName', '-c'],
] as const;

const AGEING_OPTIONS = ['-d', '-m', '-M', '-W', '-I', '-E'];

async function snapshot({ name }: UserProperties, context: ReadContext): Promise<Saved> {
  const user = await findUser(name, context);
  const ownGroup = (await findGroup(name, context))?.gid ?? null;
  if (!user) return { _exist: false, ownGroup };
  const [, passwordHash, ...ageing] = (await readShadow(name, context))?.fields ?? [];
  return {
    _exist: true,
    ownGroup,
    uid: user.uid,
    group: user.gid,
    groups: sortedNames(await groupsOf(name, context)).join(','),
    home: user.home,
    shell: user.shell,
    fullName: user.gecos,
    ...(passwordHash !== undefined && { passwordHash, ageing }),
  };
}

/** With `--force`, a group that is there already is no error. */
function addOwnGroup(name: string, gid: Saved['ownGroup'], context: ReadContext) {
  if (typeof gid !== 'number') return undefined;
  return runAccountTool('groupadd', ['--force', '--gid', String(gid), '--', name], context);
}

async function putBack(name: string, saved: Saved, current: Saved, context: ReadContext) {
  await addOwnGroup(name, saved.ownGroup, context);
  const options = ACCOUNT_OPTIONS.flatMap(([key, option]) =>
    saved[key] === undefined ? [] : [option, String(saved[key])],
  );
  if (!current._exist) await runAccountTool('useradd', [...options, '-M', '--', name], context);
  else if (options.length > 0) await runAccountTool('usermod', [...options, '--', name], context);

  if (saved.passwordHash !== undefined) await writePassword(name, saved.passwordHash, context);
  // Writing a password dates it today, so the old date goes back after it.
  const ageing = saved.ageing ?? (saved.passwordHash === undefined ? undefined : current.ageing);
  if (!ageing) return;
  const periods = AGEING_OPTIONS.flatMap((option, index) => [option, ageing[index] || '-1']);
  await runAccountTool('chage', [...periods, '--', name], context);
}

export const userUndo: Undo<UserProperties> = {
  snapshot,

  async restore({ identity: { name }, restore, current }, context) {
    if (restore._exist !== false) return putBack(name, restore, current, context);
    const user = await findUser(name, context);
    if (user) await removeUser(user, false, context);
    // userdel takes the group along even if it was there first.
    const { ownGroup }: Saved = { ...current, ...restore };
    await addOwnGroup(name, ownGroup, context);
  },

  caveat({ properties: { _exist = true, removeHome, moveHome }, mend }) {
    if (!_exist && removeHome) return 'The home folder and mail are not brought back.';
    return moveHome && mend.has('home') ? 'The home folder is not moved back.' : undefined;
  },
};
