import type { BuiltinDefinition } from '@/lib/engine/resources/builtin';
import { existProperty, pathProperty, propertiesSchema } from '@/lib/engine/resources/schema';

export const windowsFeatureDefinition: BuiltinDefinition = {
  type: 'Mooring.Windows/Feature',
  version: '1.0.0',
  description: 'A role or feature of Windows Server. It can be declared, but not yet applied.',
  platforms: ['win32'],
  keys: ['name'],
  schema: propertiesSchema(['name'], {
    name: {
      type: 'string',
      minLength: 1,
      description: 'Its name as Get-WindowsFeature lists it, such as "Web-Server".',
    },
    includeAllSubFeatures: {
      type: 'boolean',
      description: 'Whether every feature below it is installed too.',
    },
    source: {
      ...pathProperty('A folder with the files of the feature, for a host that lacks them.'),
      writeOnly: true,
    },
    _exist: existProperty('feature'),
  }),
  example: { name: 'Web-Server', includeAllSubFeatures: true },
};
