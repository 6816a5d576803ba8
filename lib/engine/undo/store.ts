import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { JsonObject } from '@/lib/engine/json/values';
import type { KeptNotice } from '@/lib/engine/notifications/outbox';
import type { Change, InstanceRef } from '@/lib/engine/protocol/messages';
import type { Snapshot } from '@/lib/engine/resources/builtin';
import { sha256 } from '@/lib/engine/system/files/content';
import { readPrivateJson } from '@/lib/engine/system/files/private-store';
import type { PathState } from './path-state';

/*
 * undo/<hash of the run's id>/ holds up to three files for each instance that changed:
 *   000001.json   the step
 *   000001.paths  a line of JSON for each path before it was touched, and another afterwards
 *   000001.data   the old contents, end to end
 * A later engine must be able to read them, so fields are only ever added.
 */

export interface Step {
  configuration: string;
  ref: InstanceRef;
  /** Redacted, as they were reported. Absent if the run was cut short. */
  changes?: Change[];
  /** Why it cannot be undone. */
  irreversible?: string;
  caveat?: string;
  notices: KeptNotice[];
  /** For a provider with snapshots: the keys that changed. */
  state?: {
    identity: JsonObject;
    before: Snapshot;
    /** Absent if the run was cut short; `before` then has every key. */
    after?: Snapshot;
    /** As the run's later instances left it, where that differs. */
    settled?: Snapshot;
  };
}

export interface KeptPath {
  path: string;
  before: PathState;
  /** Where the old content is in the step's data. */
  data?: { offset: number; size: number };
  /** Absent if the run was cut short. */
  after?: PathState;
}

export interface StoredStep extends Step {
  /** The step's files, without their extension. */
  base: string;
  paths: KeptPath[];
}

export const storeIn = (stateDirectory: string) => join(stateDirectory, 'undo');

export function runFolder(stateDirectory: string, runId: string): string {
  return join(storeIn(stateDirectory), sha256(runId).slice(0, 32));
}

export function namesIn(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder).sort() : [];
}

/** A later line about a path adds to the earlier ones. A crash may have cut the last line. */
function readPaths(file: string): KeptPath[] {
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n').slice(0, -1) : [];
  const paths = new Map<string, KeptPath>();
  for (const line of lines) {
    const kept = JSON.parse(line) as KeptPath;
    paths.set(kept.path, { ...paths.get(kept.path), ...kept });
  }
  return [...paths.values()];
}

/** In the order in which they were made. */
export function readSteps(folder: string): StoredStep[] {
  const names = namesIn(folder).filter((name) => name.endsWith('.json'));
  return names.flatMap((name) => {
    const base = join(folder, name.replace('.json', ''));
    const step = readPrivateJson<Step>(`${base}.json`);
    return step ? [{ ...step, base, paths: readPaths(`${base}.paths`) }] : [];
  });
}
