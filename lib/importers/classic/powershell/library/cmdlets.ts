import type { Cmdlet } from './cmdlet';
import { FILE_CMDLETS } from './file-cmdlets';
import { LIST_CMDLETS } from './list-cmdlets';
import { VALUE_CMDLETS } from './value-cmdlets';

/** Commands that only log, load modules or deploy what was compiled. No document depends on them. */
const HARMLESS = [
  /^write-(host|verbose|debug|warning|information|progress)$/i,
  /^out-(null|host|default)$/i,
  /^(import-module|ipmo|export-modulemember|set-strictmode|clear-host|cls|start-sleep)$/i,
  /^(start|stop)-transcript$/i,
  /^import-dscresource$/i,
  /^(start|test|get|set|update|publish|new)-dsc(configuration|localconfigurationmanager|checksum)$/i,
];

export function isHarmless(name: string): boolean {
  return HARMLESS.some((pattern) => pattern.test(name));
}

export function findCmdlet(name: string): Cmdlet | undefined {
  return [...LIST_CMDLETS, ...VALUE_CMDLETS, ...FILE_CMDLETS].find(({ names }) =>
    names.some((candidate) => candidate.toLowerCase() === name.toLowerCase()),
  );
}
