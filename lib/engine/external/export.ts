import { FindingsError, under } from '@/lib/engine/document/findings';
import type { Task } from '@/lib/engine/run/types';
import { matchesWildcard } from '@/lib/engine/text/wildcard';
import { reveal, wrapSecure } from '@/lib/engine/values/convert';
import {
  isObject,
  memberOf,
  sameValue,
  type Value,
  type ValueObject,
} from '@/lib/engine/values/value';
import { CommandSession } from './command-session';
import { type HostResource, identityOf, kindOfManifest } from './manifest';
import { bindOperations } from './operations';
import { schemaFindings } from './resource-schema';

/** Text matches in any letter case, with `*` as a wildcard. Objects and arrays match in part. */
function matchesFilter(value: Value | undefined, filter: Value): boolean {
  if (typeof filter === 'string' && typeof value === 'string')
    return matchesWildcard(value, filter);
  if (isObject(filter)) {
    return Object.entries(filter).every(([key, part]) => matchesFilter(memberOf(value, key), part));
  }
  if (!Array.isArray(value)) return sameValue(value, filter);
  return [filter].flat().every((wanted) => value.some((item) => matchesFilter(item, wanted)));
}

async function exportedStates(resource: HostResource, task: Task): Promise<Value[]> {
  const method = resource.manifest.export;
  if (!method) return [await task.reading((await bindOperations(resource, task)).get)];

  const filter = task.properties && wrapSecure(task.properties);
  const findings = filter ? await schemaFindings(filter, resource, method.schema, task.run) : [];
  if (findings.length > 0) throw new FindingsError(under(['properties'], findings));

  const filtersItself = method.supportsFiltering !== false;
  const session = new CommandSession(resource, filtersItself ? filter : undefined, task);
  const states = await session.statesFrom(
    await task.reading((context) => session.run('export', method, context)),
  );
  return filtersItself
    ? states
    : states.filter((state) => matchesFilter(state, reveal(task.properties ?? {})));
}

/** Every instance that a resource finds on the host. An exporter names and types its own. */
export async function exportInstances(resource: HostResource, task: Task): Promise<ValueObject[]> {
  const { type } = identityOf(resource);
  const states = await exportedStates(resource, task);
  if (kindOfManifest(resource.manifest) !== 'exporter')
    return states.map((properties) => ({ type, properties }));
  const isInstance = (state: Value): state is ValueObject =>
    isObject(state) && typeof state.type === 'string' && typeof state.name === 'string';
  if (states.every(isInstance)) return states;
  throw new Error(`The exporter ${type} must print instances that have a type and a name.`);
}
