import {
  meetsRequirement,
  newestFirst,
  type ManifestSummary,
  type Needs,
} from '@/lib/engine/authoring';
import { needsOf } from '@/lib/fleet/assets/revisions';
import type { LoadedRevision } from '@/lib/fleet/configurations/analysis';
import type { Transaction } from '@/lib/fleet/database/client';
import type { Bundle as BundleRow } from '@/lib/fleet/generated/client';

export interface BundledResource extends Omit<ManifestSummary, 'programs'> {
  /** Where in the bundle its manifest is. */
  folder: string;
}

export interface Bundle extends Omit<BundleRow, 'resources'> {
  resources: BundledResource[];
}

export const isSameType = (left: string, right: string) =>
  left.toLowerCase() === right.toLowerCase();

/** By name, and newest first. */
export async function loadBundles(tx: Transaction): Promise<Bundle[]> {
  const bundles = (await tx.bundle.findMany()) as unknown as Bundle[];
  return bundles.sort(
    (left, right) =>
      left.nameKey.localeCompare(right.nameKey) || newestFirst(left.version, right.version),
  );
}

function providerOf({ type, requireVersion }: Needs['types'][number], bundles: Bundle[]) {
  for (const bundle of bundles) {
    const resource = bundle.resources.find(
      (each) =>
        isSameType(each.type, type) &&
        (requireVersion === undefined || meetsRequirement(each.version, requireVersion)),
    );
    if (resource) return { bundle, resource };
  }
  return undefined;
}

/**
 * For each type that a revision uses, and for its adapter, the newest bundle that has it in a
 * version that will do. A type that no bundle has is left to the host.
 */
export async function providersFor(tx: Transaction, revision: LoadedRevision, bundles: Bundle[]) {
  if (bundles.length === 0) return [];
  return (await needsOf(tx, revision)).types.flatMap((need) => {
    const provider = providerOf(need, bundles);
    const type = provider?.resource.adapter;
    const adapter = type === undefined ? undefined : providerOf({ type }, bundles);
    return [provider?.bundle, adapter?.bundle].filter((bundle) => bundle !== undefined);
  });
}

/** Those of `bundles` that a revision's hosts are given. */
export async function bundlesFor(tx: Transaction, revision: LoadedRevision, bundles: Bundle[]) {
  const providers = await providersFor(tx, revision, bundles);
  return bundles.filter((bundle) => providers.includes(bundle));
}
