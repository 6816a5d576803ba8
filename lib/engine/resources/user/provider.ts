import type { Provider } from '@/lib/engine/resources/builtin';
import { assertLocal } from '@/lib/engine/system/account-tools';
import { findUser } from '@/lib/engine/system/accounts';
import { createUser, mendUser, removeUser } from './change';
import type { UserProperties } from './definition';
import { observeUser } from './observe';

export const provider: Provider<UserProperties> = {
  read: observeUser,

  async change({ properties, mend }, context) {
    const { name, removeHome = false, _exist = true } = properties;
    const user = await findUser(name, context);
    if (!user) return _exist ? createUser(properties, context) : undefined;
    assertLocal(user);
    if (!_exist) return removeUser(user, removeHome, context);
    return mendUser(user, properties, mend, context);
  },
};
