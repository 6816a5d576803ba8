import type { BuiltinDefinition } from '@/lib/engine/resources/builtin';
import { propertiesSchema } from '@/lib/engine/resources/schema';

export type ServiceProperties = {
  name: string;
  state?: 'running' | 'stopped';
  enabled?: boolean;
  masked?: boolean;
};

export const serviceDefinition: BuiltinDefinition = {
  type: 'Mooring/Service',
  version: '1.0.0',
  description: 'A service: whether it runs now, and whether it starts at boot.',
  platforms: ['linux'],
  keys: ['name'],
  refreshActions: ['restart', 'reload'],
  schema: propertiesSchema(['name'], {
    name: {
      type: 'string',
      // Each platform's provider is stricter.
      pattern: '^[^\\s-][^\\x00-\\x1f]*$',
      description: 'The name of the service, or of any systemd unit, such as "fstrim.timer".',
    },
    state: { type: 'string', enum: ['running', 'stopped'], description: 'Whether it runs now.' },
    enabled: { type: 'boolean', description: 'Whether it starts at boot.' },
    masked: { type: 'boolean', description: 'Whether systemd refuses to start it at all.' },
  }),
  example: { name: 'nginx', state: 'running', enabled: true },
};
