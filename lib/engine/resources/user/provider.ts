import type { Provider } from '@/lib/engine/resources/builtin';
import { assertLocal } from '@/lib/engine/system/account-tools';
import { findUser, groupName } from '@/lib/engine/system/accounts';
import { createUser, mendUser, removeUser } from './change';
import type { UserProperties } from './definition';
import { groupsOf, observeUser } from './observe';
import { userUndo } from './undo';

export const provider: Provider<UserProperties> = {
  read: observeUser,
  undo: userUndo,

  async change({ properties, mend }, context) {
    const { name, removeHome = false, _exist = true } = properties;
    const user = await findUser(name, context);
    if (!user) return _exist ? createUser(properties, context) : undefined;
    assertLocal(user);
    if (!_exist) return removeUser(user, removeHome, context);
    return mendUser(user, properties, mend, context);
  },

  async capture({ name }, context) {
    const user = await findUser(name, context);
    if (!user) throw new Error(`There is no user "${name}" on this host.`);
    const { uid, gid, home, shell, gecos } = user;
    const groups = (await groupsOf(name, context)).sort();
    const fullName = gecos.replace(/,.*/, '');
    return {
      name,
      uid,
      group: await groupName(gid, context),
      ...(groups.length > 0 && { groups }),
      ...(home.startsWith('/') && { home }),
      ...(shell.startsWith('/') && { shell }),
      ...(fullName !== '' && { fullName }),
    };
  },
};
