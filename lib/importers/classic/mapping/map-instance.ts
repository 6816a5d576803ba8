import { TYPE_PATTERN } from '@/lib/engine/document/schema';
import type { ClassicInstance } from '@/lib/importers/classic/model';
import type { Session } from '@/lib/importers/classic/session';
import { labelOf } from '@/lib/importers/classic/values/deferred';
import { Table } from '@/lib/importers/classic/values/table';
import { ClassicProperties } from './classic-properties';
import { IN_BOX } from './known-modules';
import { LINUX_MAPPERS } from './linux';
import { canonicalModule } from './modules';
import { normalise } from './normalise';
import { findSchema, type ResourceSchema } from './schemas';
import { WINDOWS_MAPPERS } from './windows';

export interface TypedInstance {
  type: string;
  properties: Table;
  metadata?: Table;
  /** The module version to ask for. */
  version?: string;
}

const MAPPERS = { ...WINDOWS_MAPPERS, ...LINUX_MAPPERS };
const UNKNOWN_MODULE = 'UnknownModule';

function schemaOf(resource: string, module: string): ResourceSchema | undefined {
  const schema = findSchema(resource);
  const modules = schema?.isLinux ? ['nx', 'nxtools'] : [IN_BOX, 'PSDscResources'];
  // The scripts of nxtools are PowerShell, where those of nx are for a shell.
  const differs = module === 'nxtools' && schema?.name === 'nxScript';
  return modules.includes(module) && !differs ? schema : undefined;
}

const withoutNulls = (properties: Table) =>
  new Table(properties.entries().filter(([, value]) => value !== null));

/** A built-in where one does all that the instance asks for, and otherwise `Module/Resource`. */
export function mapInstance(
  instance: ClassicInstance,
  keepTypes: boolean,
  session: Session,
): TypedInstance {
  const { at, resource } = instance;
  const module = canonicalModule(instance.module ?? UNKNOWN_MODULE);
  if (!instance.module) {
    session.warn(
      at,
      `The source does not say which module has ${resource}. ` +
        `In the document, replace ${UNKNOWN_MODULE} in ${UNKNOWN_MODULE}/${resource} with its name.`,
    );
  }
  if (!new RegExp(TYPE_PATTERN).test(`${module}/${resource}`)) {
    const remedy = 'Move to a module whose name has only letters, digits and dots.';
    session.warn(at, `DSC v3 does not allow ${module}/${resource} as a type. ${remedy}`);
  }
  const schema = schemaOf(resource, module);
  const normalised = schema && normalise(instance, schema, session);
  const kept = {
    type: `${module}/${schema?.name ?? resource}`,
    properties: normalised ?? withoutNulls(instance.properties),
    // These two come with the system, in whatever version it has.
    version: module === IN_BOX || module === 'nx' ? undefined : instance.version,
  };
  if (!schema || !normalised || keepTypes) return kept;

  const classic = new ClassicProperties(normalised);
  const { type, properties, metadata } = MAPPERS[schema.name](classic);
  const leftOver = classic.leftOver();
  if (leftOver.length === 0) {
    const entries = Object.entries(properties);
    const set = entries.flatMap(([key, value]) =>
      value === undefined ? [] : [[key, value] as const],
    );
    return { type, properties: new Table(set), metadata };
  }
  session.warn(
    at,
    `${labelOf(instance.name)} stays ${kept.type} and needs an adapter on the host, because ${type} ` +
      `has no equivalent of ${leftOver.join(', ')}. Without that, it would be a built-in.`,
  );
  return kept;
}
