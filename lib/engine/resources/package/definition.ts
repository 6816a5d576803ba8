import type { BuiltinDefinition } from '@/lib/engine/resources/builtin';
import {
  CHECKSUM_PROPERTY,
  existProperty,
  pathProperty,
  propertiesSchema,
} from '@/lib/engine/resources/schema';
import { argumentsProperty, instructionFlag } from '@/lib/engine/resources/system-schema';

export type PackageProperties = {
  name: string;
  version?: string;
  source?: string;
  checksum?: string;
  held?: boolean;
  arguments?: string | (string | number)[];
  _purge?: boolean;
  _exist?: boolean;
};

export const packageDefinition: BuiltinDefinition = {
  type: 'Mooring/Package',
  version: '1.0.0',
  description: "A package from the host's repositories, or from a file.",
  platforms: ['linux'],
  keys: ['name'],
  textAsTyped: ['version'],
  assetProperties: ['source'],
  schema: propertiesSchema(['name'], {
    name: {
      type: 'string',
      // Each platform's provider is stricter.
      pattern: '^[^\\s-][^\\x00-\\x1f]*$',
      description: 'The name of the package. It may end in an architecture, as in "libc6:i386".',
    },
    version: {
      type: 'string',
      pattern: '^[A-Za-z0-9][A-Za-z0-9_.+~^:-]*\\*?$',
      description:
        'An exact version, whose epoch and release may be left out; a prefix such as "1.22.*"; ' +
        'or "latest". Without it or a source, any version will do.',
    },
    source: {
      ...pathProperty(
        'A package file to install: an asset, a path on the host or a URL. The version to have is ' +
          'then the file\'s, but a check downloads a URL only if version is "latest".',
      ),
      writeOnly: true,
    },
    checksum: CHECKSUM_PROPERTY,
    held: { type: 'boolean', description: 'Whether upgrades of the system leave it alone.' },
    arguments: {
      ...argumentsProperty(
        'More options for the package manager, such as "--no-install-recommends".',
      ),
      writeOnly: true,
    },
    _purge: instructionFlag('With _exist: false, apt and apk remove its configuration files too.'),
    _exist: existProperty('package'),
  }),
  example: { name: 'nginx', version: '1.22.*' },
};
