import type { BuiltinDefinition } from '@/lib/engine/resources/builtin';
import { existProperty, propertiesSchema } from '@/lib/engine/resources/schema';

export const environmentDefinition: BuiltinDefinition = {
  type: 'Mooring/Environment',
  version: '1.0.0',
  description: 'An environment variable for every new login, kept in /etc/environment.',
  platforms: ['linux'],
  keys: ['name'],
  textAsTyped: ['value'],
  confinable: true,
  schema: propertiesSchema(['name'], {
    name: { type: 'string', minLength: 1, description: 'The name of the variable.' },
    value: {
      type: ['string', 'number', 'boolean'],
      description: 'Its value. Nothing in it is expanded.',
    },
    path: {
      type: 'boolean',
      default: false,
      writeOnly: true,
      description:
        'Treats the variable as a list like PATH: value names entries to add, or with ' +
        '_exist: false to remove, and the other entries stay.',
    },
    _exist: existProperty('variable'),
  }),
  example: { name: 'PATH', value: '/opt/shop/bin', path: true },
};
