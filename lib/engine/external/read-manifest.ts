import { FindingsError, under } from '@/lib/engine/document/findings';
import { readDocumentFile } from '@/lib/engine/document/read-file';
import { describeFindings, loadSource } from '@/lib/engine/document/source';
import type { Limits } from '@/lib/engine/protocol/limits';
import { loadValidator } from '@/lib/engine/schema/validator';
import { toJson } from '@/lib/engine/values/convert';
import {
  isObject,
  mapObject,
  memberOf,
  type Path,
  type Value,
  type ValueObject,
  withoutKeys,
} from '@/lib/engine/values/value';
import type { AdaptedManifest, ExtensionManifest, Manifests, ResourceManifest } from './manifest';
import { MANIFEST_SCHEMAS } from './manifest-schemas';

type Section = keyof Manifests;

const SCHEMA_NAMES = {
  resources: 'resource-manifest',
  adaptedResources: 'adapted-dsc-resource-manifest',
  extensions: 'extension-manifest',
} as const;

const SUFFIXES: [RegExp, Section | 'list'][] = [
  [/\.dsc\.adaptedresource\.(json|ya?ml)$/i, 'adaptedResources'],
  [/\.dsc\.extension\.(json|ya?ml)$/i, 'extensions'],
  [/\.dsc\.manifests\.(json|ya?ml)$/i, 'list'],
  // The last two are the drafts' names.
  [/\.(dsc\.resource\.(json|ya?ml)|resource\.json|dscresource\.json)$/i, 'resources'],
];

const OPERATIONS = ['get', 'set', 'whatIf', 'test', 'delete', 'export', 'validate', 'resolve'];

/** What a file of this name holds, if it is a manifest at all. */
export function sectionFor(fileName: string): Section | 'list' | undefined {
  return SUFFIXES.find(([suffix]) => suffix.test(fileName))?.[1];
}

export function noManifests(): Manifests {
  return { resources: [], adaptedResources: [], extensions: [] };
}

/** Drops the keys that are null, and gives keys their present names. */
function tidied(object: ValueObject, oldNames: Record<string, string> = {}): ValueObject {
  const entries = Object.entries(object).filter(([, value]) => value !== null);
  return Object.fromEntries(entries.map(([key, value]) => [memberOf(oldNames, key) ?? key, value]));
}

/** Brings a manifest of any draft or release to the present form. */
function modernised(written: ValueObject): ValueObject {
  const manifest = tidied(written, { provider: 'adapter' });
  const isDraft = 'manifestVersion' in manifest;
  return mapObject(isDraft ? withoutKeys(manifest, 'requires') : manifest, (value, key) => {
    if (key === 'kind' && typeof value === 'string')
      return value.toLowerCase().replace(/^import$/, 'importer');
    if (key === 'schema' && typeof value === 'string') return { url: value };
    if (!isObject(value)) return value;
    if (key === 'adapter') return tidied(value, { config: 'inputKind' });
    if (!OPERATIONS.includes(key)) return value;
    const defaults: ValueObject = isDraft ? { input: 'stdin', return: 'state' } : {};
    return { ...defaults, ...tidied(value, { preTest: 'implementsPretest', returns: 'return' }) };
  });
}

async function validated(value: Value, section: Section, path: Path): Promise<ValueObject> {
  if (!isObject(value)) throw FindingsError.at(path, 'A manifest must be an object.');
  const manifest = modernised(value);
  const name = SCHEMA_NAMES[section];
  const findings = (await loadValidator(name, MANIFEST_SCHEMAS[name]))(toJson(manifest));
  if (findings.length > 0) throw new FindingsError(under(path, findings));
  return manifest;
}

function guessSection(value: Value): Section | 'list' {
  if (memberOf(value, 'type') === undefined) return 'list';
  return memberOf(value, 'requireAdapter') ? 'adaptedResources' : 'resources';
}

/** The manifests in a parsed value. Without a `section`, its keys say what it holds. */
export async function manifestsIn(
  value: Value,
  path: string,
  section = guessSection(value),
): Promise<Manifests> {
  async function read(wanted: Section): Promise<ValueObject[]> {
    if (section !== 'list') return section === wanted ? [await validated(value, wanted, [])] : [];
    const items = [memberOf(value, wanted) ?? []].flat();
    return Promise.all(items.map((item, index) => validated(item, wanted, [wanted, index])));
  }
  const located = <Manifest>(manifests: ValueObject[]) =>
    manifests.map((manifest) => ({ manifest: manifest as Manifest, path }));
  return {
    resources: located<ResourceManifest>(await read('resources')),
    adaptedResources: located<AdaptedManifest>(await read('adaptedResources')),
    extensions: located<ExtensionManifest>(await read('extensions')),
  };
}

/** A manifest that could not be used. `type` is what it would have declared, if that is known. */
export class InvalidManifest extends Error {
  constructor(
    message: string,
    readonly type: Value | undefined,
  ) {
    super(message);
  }
}

export async function readManifestFile(path: string, limits: Limits): Promise<Manifests> {
  const source = await loadSource(readDocumentFile(path, limits), path, limits);
  try {
    return await manifestsIn(source.value, path, sectionFor(path));
  } catch (error) {
    if (!(error instanceof FindingsError)) throw error;
    throw new InvalidManifest(
      describeFindings(source, error.findings),
      memberOf(source.value, 'type'),
    );
  }
}
