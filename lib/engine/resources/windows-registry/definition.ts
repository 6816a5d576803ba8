import type { BuiltinDefinition } from '@/lib/engine/resources/builtin';
import { existProperty, propertiesSchema } from '@/lib/engine/resources/schema';

export const windowsRegistryDefinition: BuiltinDefinition = {
  type: 'Mooring.Windows/Registry',
  version: '1.0.0',
  description: 'A key or value of the Windows registry. It can be declared, but not yet applied.',
  platforms: ['win32'],
  keys: ['key', 'valueName'],
  textAsTyped: ['valueName'],
  schema: propertiesSchema(['key'], {
    key: {
      type: 'string',
      minLength: 1,
      description: 'The path of the key, starting with its hive, as HKLM: or HKEY_LOCAL_MACHINE.',
    },
    valueName: {
      type: 'string',
      description: 'The name of the value; "" is the default value. Without it, the key is meant.',
    },
    valueType: {
      type: 'string',
      enum: ['String', 'ExpandString', 'MultiString', 'Binary', 'DWord', 'QWord'],
      description: 'The type of the value.',
    },
    valueData: {
      type: ['string', 'integer', 'array'],
      items: { type: 'string' },
      description:
        'Text, a list of texts for MultiString, hexadecimal digits for Binary, or a number (or ' +
        'its decimal digits) for DWord and QWord.',
    },
    _exist: existProperty('key or value'),
  }),
  example: { key: 'HKLM:\\SOFTWARE\\Shop', valueName: 'Port', valueType: 'DWord', valueData: 8080 },
};
