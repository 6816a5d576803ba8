import type { Json, JsonObject } from '@/lib/engine/json/values';
import type { Limits } from '@/lib/engine/protocol/limits';

export type Platform = 'linux' | 'darwin' | 'win32';

/** A built-in as data. It imports no provider code, so the server and the editor can load it. */
export interface BuiltinDefinition {
  type: string;
  version: string;
  description: string;
  platforms: Platform[];
  /** Draft 2020-12, with a description on every property. Instructions are `writeOnly`. */
  schema: JsonObject;
  /** The properties that say which thing is meant, such as `path`. They never drift. */
  keys: string[];
  /** Properties where an unquoted number reaches the provider as the digits typed: `644`, `1.10`. */
  textAsTyped?: string[];
  /** Whether it touches only files, and so may run in a sandbox. */
  confinable?: boolean;
  example: JsonObject;
}

export interface ReadContext {
  /** Fires at the deadline. Pass it to every child process. */
  signal: AbortSignal;
  limits: Limits;
  /** The folder that stands for `/` in a sandbox; undefined on a real host. */
  root: string | undefined;
  /** A private folder that outlives the run. It may not exist yet. */
  stateDirectory: string;
  /** Shares one read between instances, until any instance changes the host. */
  shared<Value>(key: string, read: () => Promise<Value>): Promise<Value>;
  /** Adds a remark to this instance's result. */
  note(text: string): void;
}

/**
 * Flat and canonical, so that the engine compares it by plain equality. Only the keys of `desired`
 * count, and a key missing from `actual` reads as null. Parts of a property that drift apart get a
 * dotted key each. `_exist` defaults to true; where it differs or is false, nothing else counts.
 * Where a value is acceptable without being equal (`latest`), give both sides the same value.
 */
export interface Observation {
  desired: Record<string, Json>;
  actual: Record<string, Json>;
}

export interface ChangeRequest<Properties> extends Observation {
  properties: Properties;
  /** The keys to mend. Others may differ too, and must be left alone. */
  mend: ReadonlySet<string>;
}

/** The engine validates `Properties` against the schema before any of these is called. */
export interface Provider<Properties> {
  /** Reads the host and changes nothing. `peers` are the run's instances of this type. */
  read(properties: Properties, context: ReadContext, peers: Properties[]): Promise<Observation>;
  /** Only an apply calls it, and only when something differs. The engine then reads again. */
  change(request: ChangeRequest<Properties>, context: ReadContext): Promise<void>;
}
