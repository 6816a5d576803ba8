import type { BuiltinDefinition } from './builtin';
import { directoryDefinition } from './directory/definition';
import { fileLineDefinition } from './file-line/definition';
import { fileDefinition } from './file/definition';
import { linkDefinition } from './link/definition';

/** Every built-in, as data. Nothing reachable from here may import a provider. */
export const BUILTIN_DEFINITIONS: BuiltinDefinition[] = [
  // Files
  directoryDefinition,
  fileDefinition,
  fileLineDefinition,
  linkDefinition,

  // The system
];
