import type { DeclaredInstance } from './builtin';

const ACCESS = ['mode', 'owner', 'group'];
const CONTENT = ['content', 'contentBase64', 'source', 'target', 'line', 'match', 'values'];

export interface PathClaim {
  path: string;
  /** Which of `files` (the content), `mode`, `owner` and `group` the instance manages. */
  aspects: string[];
  /** Whether it manages them for all that the folder holds. */
  deep: boolean;
}

/** The path that an instance manages, if it manages one. */
export function claimOf({ definition, properties }: DeclaredInstance): PathClaim | undefined {
  const key = ['path', 'destination'].find((name) => definition.keys.includes(name));
  const path = definition.confinable && key ? properties[key] : undefined;
  if (typeof path !== 'string') return undefined;
  const has = (property: string) => properties[property] !== undefined;
  const aspects = ACCESS.filter(has);
  if (CONTENT.some(has) || properties._exist === false) aspects.push('files');
  return { path, aspects, deep: properties.recurse === true || has('source') };
}
