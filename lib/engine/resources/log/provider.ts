import type { Provider } from '@/lib/engine/resources/builtin';
import type { LogProperties } from './definition';

export const provider: Provider<LogProperties> = {
  async read({ message }, context) {
    context.note(message);
    return { desired: { message }, actual: { message } };
  },

  // Nothing ever differs, so the engine has nothing to ask for.
  async change() {},
};
