import type { BuiltinDefinition } from '@/lib/engine/resources/builtin';
import { existProperty, propertiesSchema } from '@/lib/engine/resources/schema';

export const cronDefinition: BuiltinDefinition = {
  type: 'Mooring/Cron',
  version: '1.0.0',
  description: "A job in a user's crontab. The other jobs there stay as they are.",
  platforms: ['linux', 'darwin'],
  keys: ['name', 'user'],
  textAsTyped: ['name', 'user'],
  schema: propertiesSchema(['name'], {
    name: {
      type: 'string',
      minLength: 1,
      description: 'Tells the job from others, in a comment above it.',
    },
    user: {
      type: 'string',
      minLength: 1,
      description: 'Whose crontab holds the job. By default, the account that the engine runs as.',
    },
    schedule: {
      type: 'string',
      minLength: 1,
      description: 'Five fields, such as "30 2 * * mon-fri", or a word such as "@daily".',
    },
    command: {
      type: 'string',
      minLength: 1,
      description: 'One line for the shell. A % needs no escape.',
    },
    _exist: existProperty('job'),
  }),
  example: {
    name: 'backup',
    user: 'root',
    schedule: '30 2 * * *',
    command: '/usr/local/bin/backup',
  },
};
