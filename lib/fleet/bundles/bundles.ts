import validVersion from 'semver/functions/valid.js';
import type { JsonObject } from '@/lib/engine/json/values';
import { requireRole, requireRoleSomewhere, type Actor } from '@/lib/fleet/access';
import { visibleConfigurationIds } from '@/lib/fleet/access/configurations';
import { admitFiles, dropSetIfUnused, loadSet, storeSet } from '@/lib/fleet/assets/sets';
import { requireAllowedSize } from '@/lib/fleet/assets/uploads';
import { audit } from '@/lib/fleet/audit';
import { reconcile } from '@/lib/fleet/bindings/reconcile';
import { loadRevision } from '@/lib/fleet/configurations/analysis';
import type { Transaction } from '@/lib/fleet/database/client';
import { FleetError, nameSomeSorted, notFound } from '@/lib/fleet/errors';
import type { Fleet } from '@/lib/fleet/fleet';
import type { AssetFile } from '@/lib/fleet/shapes/assets';
import type { BundleVersion, BundleView, NewBundle } from '@/lib/fleet/shapes/bundles';
import { nameKey } from '@/lib/fleet/storage/text';
import { declaring } from '@/lib/fleet/storage/transactions';
import {
  bundlesFor,
  isSameType,
  loadBundles,
  providersFor,
  type Bundle,
  type BundledResource,
} from './choose';
import { readManifests } from './manifests';

const sizeOf = (files: AssetFile[]) => files.reduce((sum, { size }) => sum + size, 0);

/** Each configuration, with the bundles out of these that its hosts would be given. */
async function usesOf(tx: Transaction, bundles: Bundle[], ids?: number[]) {
  const configurations = await tx.configuration.findMany({
    where: { id: { in: ids }, nameKey: { not: null } },
    orderBy: { nameKey: 'asc' },
  });
  const uses = [];
  // Hosts may still have an older revision than the latest.
  const bound = await tx.binding.groupBy({ by: ['configurationId', 'revision'] });
  for (const { id, name, latestRevision } of configurations) {
    const inUse = bound.filter((it) => it.configurationId === id).map((it) => it.revision);
    for (const number of new Set([latestRevision, ...inUse])) {
      const revision = await loadRevision(tx, id, number);
      uses.push({ name, revision, bundles: await bundlesFor(tx, revision, bundles) });
    }
  }
  return uses;
}

async function viewsOf(tx: Transaction, isWanted: (bundle: Bundle) => boolean, userIds?: number[]) {
  const bundles = await loadBundles(tx);
  const uses = await usesOf(tx, bundles, userIds);
  const views: BundleView[] = [];
  for (const bundle of bundles.filter(isWanted)) {
    const files = await loadSet(tx, bundle.assetSet);
    views.push({
      name: bundle.name,
      version: bundle.version,
      author: bundle.author,
      createdAt: bundle.createdAt.toISOString(),
      files: files.length,
      size: sizeOf(files),
      resources: bundle.resources,
      usedBy: [
        ...new Set(uses.filter((use) => use.bundles.includes(bundle)).map(({ name }) => name)),
      ],
    });
  }
  return views;
}

const isVersion = (wanted: BundleVersion) => (bundle: Bundle) =>
  bundle.nameKey === nameKey(wanted.name) && bundle.version === validVersion(wanted.version);

export async function listBundles(fleet: Fleet, actor: Actor): Promise<BundleView[]> {
  requireRoleSomewhere(actor, 'viewer', 'list bundles');
  return viewsOf(fleet.db, () => true, await visibleConfigurationIds(fleet.db, actor));
}

/** Otherwise a name's place in the alphabet would decide whose code runs. */
function requireOwnTypes(name: string, resources: BundledResource[], bundles: Bundle[]): void {
  for (const other of bundles.filter((bundle) => bundle.nameKey !== nameKey(name))) {
    const taken = resources.find(({ type }) =>
      other.resources.some((its) => isSameType(its.type, type)),
    );
    if (taken)
      throw new FleetError('conflict', `${taken.type} belongs to the bundle ${other.name}.`);
  }
}

/** Saving the same files again changes nothing, so that a pipeline can do it on every run. */
export function saveBundle(fleet: Fleet, actor: Actor, input: NewBundle): Promise<BundleView> {
  requireRole(actor, 'editor', 'save a bundle');
  const version = validVersion(input.version);
  if (!version) {
    throw new FleetError('invalid', `"${input.version}" is not a semantic version, such as 1.2.0.`);
  }
  requireAllowedSize(sizeOf(input.files), 'The bundle');

  return declaring(fleet, async (tx) => {
    const { name } = input;
    const { resources, files } = await readManifests(tx, await admitFiles(tx, input.files));
    const assetSet = (await storeSet(tx, files)) ?? '';
    const bundles = await loadBundles(tx);
    const existing = bundles.find(isVersion(input));
    if (existing && existing.assetSet !== assetSet) {
      const message = `${existing.name} ${version} exists with other files. Give these a new version.`;
      throw new FleetError('conflict', message);
    }
    if (!existing) {
      requireOwnTypes(name, resources, bundles);
      const stored = resources as unknown as JsonObject[];
      await tx.bundle.create({
        data: {
          name,
          nameKey: nameKey(name),
          version,
          assetSet,
          resources: stored,
          author: actor.name,
        },
      });
      await reconcile(tx, {});
      await audit(tx, actor, { action: 'bundle.save', subject: name, detail: { version } });
    }
    const [view] = await viewsOf(tx, isVersion(input));
    if (!view) throw notFound('bundle', name);
    return view;
  });
}

/** Its users go back to an older version. Without one, it cannot be removed. */
export function removeBundle(fleet: Fleet, actor: Actor, input: BundleVersion): Promise<void> {
  requireRole(actor, 'editor', 'remove a bundle');
  return declaring(fleet, async (tx) => {
    const bundles = await loadBundles(tx);
    const bundle = bundles.find(isVersion(input));
    if (!bundle) throw notFound('bundle', `${input.name} ${input.version}`);
    const { name, version } = bundle;

    const others = bundles.filter((each) => each !== bundle);
    const stranded = [];
    for (const use of await usesOf(tx, bundles)) {
      const before = await providersFor(tx, use.revision, bundles);
      const after = await providersFor(tx, use.revision, others);
      if (after.length < before.length) stranded.push(use.name);
    }
    if (stranded.length > 0) {
      throw new FleetError(
        'conflict',
        `${name} ${version} is needed by ${nameSomeSorted([...new Set(stranded)])}.`,
      );
    }

    await tx.bundle.delete({ where: { nameKey_version: { nameKey: bundle.nameKey, version } } });
    await dropSetIfUnused(tx, bundle.assetSet);
    await reconcile(tx, {});
    await audit(tx, actor, { action: 'bundle.remove', subject: name, detail: { version } });
  });
}
