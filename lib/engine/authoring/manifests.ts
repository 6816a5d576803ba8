import { FindingsError } from '@/lib/engine/document/findings';
import { describeFindings, loadSource } from '@/lib/engine/document/source';
import type { AdaptedManifest, ResourceManifest } from '@/lib/engine/external/manifest';
import { manifestsIn, sectionFor } from '@/lib/engine/external/read-manifest';
import type { JsonObject } from '@/lib/engine/json/values';
import { readLimits } from '@/lib/engine/protocol/limits';
import { toJson } from '@/lib/engine/values/convert';
import { isObject, memberOf, type Value } from '@/lib/engine/values/value';

export interface ManifestSummary {
  type: string;
  version: string;
  description: string;
  /** Null unless the manifest itself holds it. */
  schema: JsonObject | null;
  adapter?: string;
  /** The executables that it names. */
  programs: string[];
}

export const isManifestName = (path: string) => sectionFor(path) !== undefined;

/** An operation names its program, and so does a command one level further down. */
function programsIn(value: Value, levels = 3): string[] {
  if (levels === 0 || !isObject(value)) return [];
  const own = typeof value.executable === 'string' ? [value.executable] : [];
  return [...own, ...Object.values(value).flatMap((inner) => programsIn(inner, levels - 1))];
}

function summarise(manifest: ResourceManifest | AdaptedManifest): ManifestSummary {
  const { type, version, description = '' } = manifest;
  const schema = memberOf((manifest.schema ?? {}) as Value, 'embedded');
  return {
    type,
    version,
    description,
    schema: isObject(schema) ? toJson(schema) : null,
    ...('requireAdapter' in manifest && { adapter: manifest.requireAdapter }),
    programs: programsIn(manifest as Value),
  };
}

/** The resources that a manifest file declares. Throws, with the place, if it is not valid. */
export async function summariseManifest(path: string, text: string): Promise<ManifestSummary[]> {
  const source = await loadSource(text, path, readLimits());
  try {
    const { resources, adaptedResources } = await manifestsIn(source.value, path, sectionFor(path));
    return [...resources, ...adaptedResources].map(({ manifest }) => summarise(manifest));
  } catch (error) {
    if (!(error instanceof FindingsError)) throw error;
    throw new Error(describeFindings(source, error.findings));
  }
}
