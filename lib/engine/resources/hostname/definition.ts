import type { BuiltinDefinition } from '@/lib/engine/resources/builtin';
import { propertiesSchema } from '@/lib/engine/resources/schema';

export type HostnameProperties = { name: string; persistent?: boolean };

const LABEL = '[A-Za-z0-9]([A-Za-z0-9-]{0,61}[A-Za-z0-9])?';

export const hostnameDefinition: BuiltinDefinition = {
  type: 'Mooring/Hostname',
  version: '1.0.0',
  description: "The host's own name, now and after a reboot.",
  platforms: ['linux'],
  keys: [],
  textAsTyped: ['name'],
  schema: propertiesSchema(['name'], {
    name: {
      type: 'string',
      maxLength: 64,
      pattern: `^${LABEL}(\\.${LABEL})*$`,
      description:
        'The name, short or fully qualified. Letter case does not count. A 127.0.1.1 line in ' +
        '/etc/hosts follows it.',
    },
    persistent: {
      type: 'boolean',
      default: true,
      description: 'Whether /etc/hostname must hold it too. With false, that file is left alone.',
    },
  }),
  example: { name: 'web-01' },
};
