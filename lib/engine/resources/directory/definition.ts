import type { BuiltinDefinition } from '@/lib/engine/resources/builtin';
import {
  accessProperties,
  existProperty,
  pathProperty,
  propertiesSchema,
} from '@/lib/engine/resources/schema';

export const directoryDefinition: BuiltinDefinition = {
  type: 'Mooring/Directory',
  version: '1.0.0',
  description: 'A folder, with its permissions and owner.',
  platforms: ['linux', 'darwin', 'win32'],
  keys: ['path'],
  textAsTyped: ['mode'],
  confinable: true,
  schema: propertiesSchema(['path'], {
    path: pathProperty('The absolute path of the folder. Missing parent folders are created.'),
    ...accessProperties('folder'),
    recurse: {
      type: 'boolean',
      default: false,
      writeOnly: true,
      description: 'With _exist: false, removes the folder even if it is not empty.',
    },
    _exist: existProperty('folder'),
  }),
  example: { path: '/srv/www', mode: '0755', owner: 'www-data', group: 'www-data' },
};
