import type { BuiltinDefinition } from '@/lib/engine/resources/builtin';
import { existProperty, pathProperty, propertiesSchema } from '@/lib/engine/resources/schema';

export const authorizedKeyDefinition: BuiltinDefinition = {
  type: 'Mooring/AuthorizedKey',
  version: '1.0.0',
  description: 'A public key that may sign in as a user over SSH.',
  platforms: ['linux', 'darwin'],
  keys: ['user', 'key'],
  textAsTyped: ['user'],
  schema: propertiesSchema(['user'], {
    user: { type: 'string', minLength: 1, description: 'The account that the key opens.' },
    key: {
      type: 'string',
      minLength: 1,
      description: 'The public key as in a .pub file: its type, its Base64 text and any comment.',
    },
    options: {
      type: ['string', 'array'],
      items: { type: 'string' },
      description:
        'Restrictions, such as no-pty or from="10.0.0.0/8". An empty list means that there are none.',
    },
    comment: {
      type: 'string',
      description:
        'The text after the key. With _exist: false and no key, keys with this comment are removed.',
    },
    path: {
      ...pathProperty('The file that holds the keys, if it is not ~/.ssh/authorized_keys.'),
      writeOnly: true,
    },
    _purge: {
      type: 'boolean',
      default: false,
      writeOnly: true,
      description: "Removes the user's keys that no instance declares.",
    },
    _exist: existProperty('key'),
  }),
  example: {
    user: 'deploy',
    key: 'ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAABAgMEBQYHCAkKCwwNDg8QERITFBUWFxgZGhscHR4f ci',
    options: ['no-pty'],
  },
};
