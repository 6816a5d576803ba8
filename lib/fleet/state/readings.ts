import type { JsonObject } from '@/lib/engine/json/values';
import type { InstanceRef, InstanceResult } from '@/lib/engine/protocol/messages';
import type { Transaction } from '@/lib/fleet/database/client';
import type { DriftKind } from '@/lib/fleet/shapes/drift';
import type { ResourceResult, ResourceStatus } from '@/lib/fleet/shapes/results';
import { loadContents, type ContentBatch, type ContentReader } from '@/lib/fleet/storage/contents';
import { storable } from '@/lib/fleet/storage/text';

// These shapes are stored, so fields may be added but never changed. Values are content hashes.

export type StoredDifference = {
  property: string;
  expected: string;
  actual: string;
  kind: DriftKind;
  /** Only in results, as a waiver may end while the state stays the same. */
  waived?: boolean;
};

export type StoredChange = { property: string; before: string; after: string };

/** What is known of one resource. A binding's snapshot is a list of these. */
export type ResourceState = {
  type: string;
  name: string;
  parents: string[];
  status: ResourceStatus;
  error?: string;
  identity?: string;
  /** Null until the resource has been read. */
  declared: string | null;
  differences: StoredDifference[];
};

/** One resource in one run. A host's results are a list of these. */
export type StoredResult = Omit<ResourceState, 'declared'> & {
  configuration: string;
  undo?: InstanceResult['undo'];
  notes?: string[];
  changes: StoredChange[];
};

/** A host's answer about one resource, made ready to store. */
export interface Reading extends InstanceRef {
  status: InstanceResult['status'];
  undo?: InstanceResult['undo'];
  error?: string;
  notes?: string[];
  identity?: string;
  declared: string;
  declaredValues: JsonObject;
  differences: Omit<StoredDifference, 'kind'>[];
  changes: StoredChange[];
}

const MESSAGE_LENGTH = 8000;

export const storableMessage = (message: string) =>
  storable(message.length > MESSAGE_LENGTH ? `${message.slice(0, MESSAGE_LENGTH)}…` : message);

export const resourceKey = ({ type, name, parents }: InstanceRef) =>
  JSON.stringify([type.toLowerCase(), name, parents]);

export function toReading(result: InstanceResult, contents: ContentBatch): Reading {
  return {
    type: storable(result.type),
    name: storable(result.name),
    parents: result.parents.map(storable),
    status: result.status,
    undo: result.undo,
    error: result.error && storableMessage(result.error),
    notes: result.notes?.map(storableMessage),
    identity: result.identity && storableMessage(result.identity),
    declared: contents.add(result.declared),
    declaredValues: result.declared,
    differences: result.differences.map(({ property, expected, actual }) => ({
      property: storable(property),
      expected: contents.add(expected),
      actual: contents.add(actual),
    })),
    changes: result.changes.map(({ property, before, after }) => ({
      property: storable(property),
      before: contents.add(before),
      after: contents.add(after),
    })),
  };
}

export async function loadSnapshots(
  tx: Transaction,
  hashes: (string | null)[],
): Promise<(hash: string | null) => ResourceState[]> {
  const read = await loadContents(tx, hashes);
  return (hash) => (hash === null ? [] : read<ResourceState[]>(hash));
}

type Stored = StoredResult & { declared?: string | null };

function withValues(stored: Stored, read: ContentReader): ResourceResult {
  const { name, type, configuration, parents, status, error, undo, notes } = stored;
  return {
    ...{ name, type, configuration, parents, status, error, undo, notes },
    identity: stored.identity ?? null,
    declared: stored.declared ? read<JsonObject>(stored.declared) : undefined,
    differences: stored.differences.map(({ property, expected, actual, waived }) => ({
      property,
      waived,
      expected: read(expected),
      actual: read(actual),
    })),
    changes: stored.changes.map(({ property, before, after }) => ({
      property,
      before: read(before),
      after: read(after),
    })),
  };
}

/** Loads the values of many results in one query, and gives the function that fills them in. */
export async function loadValues(
  tx: Transaction,
  results: Stored[],
): Promise<(stored: Stored) => ResourceResult> {
  const hashes = results.flatMap(({ declared = null, differences, changes }) => [
    declared,
    ...differences.flatMap(({ expected, actual }) => [expected, actual]),
    ...changes.flatMap(({ before, after }) => [before, after]),
  ]);
  const read = await loadContents(tx, hashes);
  return (stored) => withValues(stored, read);
}

/** A snapshot in the form of results, ready for `loadValues`. */
export async function snapshotResults(
  tx: Transaction,
  configuration: string,
  snapshot: string | null,
): Promise<Stored[]> {
  const states = (await loadSnapshots(tx, [snapshot]))(snapshot);
  return states.map((state) => ({ ...state, configuration, changes: [] }));
}
