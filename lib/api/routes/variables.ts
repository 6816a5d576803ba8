import { listSecrets, removeSecret, setSecret } from '@/lib/fleet/secrets/secrets';
import {
  listEnvironments,
  removeEnvironment,
  setEnvironment,
} from '@/lib/fleet/variables/environments';
import { listTagVariables, setTagVariables } from '@/lib/fleet/variables/tags';
import { api, call, perform } from './base';

export const environments = {
  list: api.environments.list.handler(call(listEnvironments)),
  set: api.environments.set.handler(call(setEnvironment)),
  remove: api.environments.remove.handler(perform(removeEnvironment)),
};

export const tagVariables = {
  list: api.tagVariables.list.handler(call(listTagVariables)),
  set: api.tagVariables.set.handler(perform(setTagVariables)),
};

export const secrets = {
  list: api.secrets.list.handler(call(listSecrets)),
  set: api.secrets.set.handler(perform(setSecret)),
  remove: api.secrets.remove.handler(perform(removeSecret)),
};
