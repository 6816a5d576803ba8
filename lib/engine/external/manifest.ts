import type { Value, ValueObject } from '@/lib/engine/values/value';

export type ResourceKind = 'resource' | 'adapter' | 'group' | 'importer' | 'exporter';

/** A string is passed as it is. An object gives a flag and then a value that the engine knows. */
export type Argument =
  | string
  | {
      jsonInputArg?: string;
      mandatory?: boolean;
      resourceTypeArg?: string;
      resourceVersionArg?: string;
      resourcePathArg?: string;
      includeQuotes?: boolean;
      adaptedContentArg?: string;
      whatIfArg?: string;
      nameArg?: string;
      vaultArg?: string;
      extensionsArg?: string;
      fileArg?: string;
    };

export type ReturnKind = 'state' | 'stateAndDiff';

/** How to call a program for one operation. */
export type Method = {
  executable: string;
  args?: Argument[];
  input?: 'stdin' | 'env' | 'args';
  requireSecurityContext?: string;
  return?: ReturnKind;
};

export type SetMethod = Method & {
  implementsPretest?: boolean;
  handlesExist?: boolean;
  whatIfReturns?: ReturnKind;
};

/** A `url` is from the draft form. It is only for editors, so nothing is validated. */
export type SchemaSource = { embedded?: Value; command?: Method; url?: string };

type CommonFields = {
  type: string;
  version: string;
  description?: string;
  tags?: string[];
  author?: string;
  deprecationMessage?: string;
  condition?: string;
  exitCodes?: Record<string, string>;
};

export type ResourceManifest = CommonFields & {
  /** Only the draft form has it. */
  manifestVersion?: string;
  kind?: ResourceKind;
  get?: Method;
  set?: SetMethod;
  whatIf?: SetMethod;
  test?: Method;
  delete?: Method;
  export?: Method & { schema?: SchemaSource; supportsFiltering?: boolean };
  validate?: Method;
  resolve?: Method;
  adapter?: { list?: Method; inputKind: 'single' | 'full' | 'sequence' };
  schema?: SchemaSource;
};

/** A resource that an adapter serves, from its own manifest or from a line of the adapter's list. */
export type AdaptedManifest = CommonFields & {
  requireAdapter: string;
  kind?: ResourceKind;
  capabilities?: string[];
  path?: string;
  content?: Value;
  properties?: string[];
  implementedAs?: Value;
  schema?: ValueObject;
};

export type ImportMethod = Method & { fileExtensions: string[]; output?: string };

export type ExtensionManifest = CommonFields & {
  discover?: Method;
  secret?: Method;
  import?: ImportMethod;
  importParameters?: ImportMethod;
};

/** A manifest and the file that it came from, whose folder is its programs' working directory. */
export interface Located<Manifest> {
  manifest: Manifest;
  path: string;
}

export interface Manifests {
  resources: Located<ResourceManifest>[];
  adaptedResources: Located<AdaptedManifest>[];
  extensions: Located<ExtensionManifest>[];
}

/** A resource type on this host: a program, or an adapter and what it is asked to serve. */
export interface HostResource extends Located<ResourceManifest> {
  adapted?: Located<AdaptedManifest>;
}

export function kindOfManifest({ kind, adapter }: ResourceManifest): ResourceKind {
  return kind ?? (adapter ? 'adapter' : 'resource');
}

/** The manifest that says what the resource is called. */
export function identityOf({ manifest, adapted }: HostResource): CommonFields {
  return adapted?.manifest ?? manifest;
}

export function hasWhatIfArgument(method: Method | undefined): boolean {
  return (
    method?.args?.some((each) => typeof each !== 'string' && each.whatIfArg !== undefined) ?? false
  );
}
