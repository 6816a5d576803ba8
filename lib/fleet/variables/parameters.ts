import { isJsonObject, sameJson, type JsonObject } from '@/lib/engine/json/values';
import type { Assignment } from '@/lib/fleet/generated/client';
import { referencedSecret } from '@/lib/fleet/secrets/references';
import type { Analysis } from '@/lib/fleet/shapes/configurations';
import type { HostData } from './host-data';
import { mergeLayers, traceLayers, type Layer } from './layers';

type Declared = Analysis['parameters'][number];

export const isSecure = ({ type }: Declared) => /^secure/i.test(type);

/** Everything that feeds a document's parameters on a host, weakest first. */
export function parameterLayers(
  declared: Declared[],
  data: HostData,
  assignments: Assignment[],
): Layer[] {
  const keeping = (names: Declared[], { source, values }: Layer): Layer => {
    const kept = Object.entries(values).filter(([key]) => names.some(({ name }) => name === key));
    return { source, values: Object.fromEntries(kept) };
  };
  const defaults = declared.flatMap(({ name, defaultValue }) =>
    defaultValue === undefined ? [] : [[name, defaultValue] as const],
  );
  const assigned = assignments.map(({ target, parameters }): Layer => ({
    source: { kind: 'assignment', name: target },
    values: parameters as JsonObject,
  }));
  const objects = declared.filter(({ type }) => type === 'object');
  return [
    { source: { kind: 'default', name: '' }, values: Object.fromEntries(defaults) },
    keeping(objects, data.gathered),
    ...[...data.inherited, ...assigned, data.own].map((layer) => keeping(declared, layer)),
  ];
}

/** Leaves out what only has its default, which may be an expression for the engine to evaluate. */
export function parameterValues(declared: Declared[], layers: Layer[]): JsonObject {
  const merged = mergeLayers(layers);
  const given = layers.filter(({ source }) => source.kind !== 'default');
  const entries = declared
    .filter(({ name }) => given.some(({ values }) => Object.hasOwn(values, name)))
    .map(({ name }) => [name, merged[name] ?? null]);
  return Object.fromEntries(entries);
}

function assignmentConflicts(layers: Layer[]): string[] {
  if (layers.filter(({ source }) => source.kind === 'assignment').length < 2) return [];
  return traceLayers(layers).flatMap(({ path, value, source, overrides }) => {
    const rival = overrides.find(
      (other) => other.source.kind === 'assignment' && !sameJson(other.value, value),
    );
    if (source.kind !== 'assignment' || !rival) return [];
    const targets = `"${rival.source.name}" and "${source.name}"`;
    return `Conflict: the assignments to ${targets} want different values for ${path.join('.')}.`;
  });
}

/** What is wrong with a host's values that validating the document would not show. */
export function parameterFaults(declared: Declared[], layers: Layer[], data: HostData): string[] {
  const values = parameterValues(declared, layers);
  const secretFaults = declared.flatMap(({ name, type }) => {
    const secret = referencedSecret(values[name]);
    if (secret === undefined) return [];
    if (!/^secureString$/i.test(type)) return `To take a secret, ${name} must be a secureString.`;
    const isSet = data.secrets.some((each) => each.name === secret);
    return isSet ? [] : `${name} asks for the secret ${secret}, which is not set.`;
  });
  return [...assignmentConflicts(layers), ...secretFaults];
}

/** A document that reads `facts` cannot be judged for a host that has never been reached. */
export function awaitsFacts({ facts }: JsonObject): boolean {
  return isJsonObject(facts) && Object.keys(facts).length === 0;
}
