import type { BuiltinDefinition } from '@/lib/engine/resources/builtin';
import { existProperty, pathProperty, propertiesSchema } from '@/lib/engine/resources/schema';

export const linkDefinition: BuiltinDefinition = {
  type: 'Mooring/Link',
  version: '1.0.0',
  description: 'A symbolic link.',
  platforms: ['linux', 'darwin', 'win32'],
  keys: ['path'],
  confinable: true,
  schema: propertiesSchema(['path'], {
    path: pathProperty('The absolute path of the link. Missing parent folders are created.'),
    target: pathProperty(
      'What the link points to, absolute or relative to its folder. It need not exist.',
    ),
    force: {
      type: 'boolean',
      default: false,
      writeOnly: true,
      description: 'Replaces a file or an empty folder that is where the link should be.',
    },
    _exist: existProperty('link'),
  }),
  example: { path: '/etc/nginx/sites-enabled/shop', target: '/etc/nginx/sites-available/shop' },
};
