import type { BuiltinDefinition } from '@/lib/engine/resources/builtin';
import {
  accessProperties,
  existProperty,
  pathProperty,
  propertiesSchema,
  VALIDATE_PROPERTY,
} from '@/lib/engine/resources/schema';

export const fileDefinition: BuiltinDefinition = {
  type: 'Mooring/File',
  version: '1.0.0',
  description: 'A file, with its content, permissions and owner.',
  platforms: ['linux', 'darwin', 'win32'],
  keys: ['path'],
  textAsTyped: ['mode', 'content'],
  confinable: true,
  schema: propertiesSchema(['path'], {
    path: pathProperty('The absolute path of the file. Missing parent folders are created.'),
    content: { type: 'string', description: 'The whole text of the file, written as UTF-8.' },
    ...accessProperties('file'),
    validate: VALIDATE_PROPERTY,
    follow: {
      type: 'boolean',
      writeOnly: true,
      description:
        'Whether a link at the path is followed. By default it is replaced when the content is ' +
        'managed, and followed otherwise.',
    },
    _exist: existProperty('file'),
  }),
  example: { path: '/etc/motd', content: 'Authorised use only.\n', mode: '0644', owner: 'root' },
};
