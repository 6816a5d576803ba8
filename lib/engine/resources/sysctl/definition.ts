import type { BuiltinDefinition } from '@/lib/engine/resources/builtin';
import { propertiesSchema } from '@/lib/engine/resources/schema';

export type SysctlProperties = {
  name: string;
  value?: string | number;
  persistent?: boolean;
  _exist?: boolean;
};

export const sysctlDefinition: BuiltinDefinition = {
  type: 'Mooring/Sysctl',
  version: '1.0.0',
  description: 'A kernel parameter, now and after a reboot.',
  platforms: ['linux'],
  keys: ['name'],
  textAsTyped: ['value'],
  schema: propertiesSchema(['name'], {
    name: {
      type: 'string',
      pattern: '^\\w[\\w@:+-]*([./][\\w@:+-]+)+$',
      description:
        'The parameter. Write it with slashes if a part has a dot: "net/ipv4/conf/eth0.5/rp_filter".',
    },
    value: {
      type: ['string', 'integer'],
      pattern: '^[^\\x00\\r\\n]*$',
      description: 'Its value. Spaces and tabs between several numbers count as the same.',
    },
    persistent: {
      type: 'boolean',
      default: true,
      description: 'Whether the value must also be set at boot. With false, no file is touched.',
    },
    _exist: {
      type: 'boolean',
      default: true,
      description: 'With false, Mooring no longer sets it at boot. The kernel keeps its value.',
    },
  }),
  example: { name: 'net.ipv4.tcp_syncookies', value: 1 },
};
