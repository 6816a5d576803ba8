import type { BuiltinDefinition } from './builtin';
import { directoryDefinition } from './directory/definition';
import { fileDefinition } from './file/definition';
import { fileLineDefinition } from './file-line/definition';
import { groupDefinition } from './group/definition';
import { linkDefinition } from './link/definition';
import { packageDefinition } from './package/definition';
import { scriptDefinition } from './script/definition';
import { serviceDefinition } from './service/definition';
import { userDefinition } from './user/definition';

/** Every built-in, as data. Nothing reachable from here may import a provider. */
export const BUILTIN_DEFINITIONS: BuiltinDefinition[] = [
  // Files
  directoryDefinition,
  fileDefinition,
  fileLineDefinition,
  linkDefinition,

  // The system
  groupDefinition,
  packageDefinition,
  scriptDefinition,
  serviceDefinition,
  userDefinition,
];
