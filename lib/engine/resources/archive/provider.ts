import type { Observation, Provider, ReadContext } from '@/lib/engine/resources/builtin';
import { sourceKind } from '@/lib/engine/resources/source-kind';
import type { AccountRef } from '@/lib/engine/system/accounts';
import { observeAccess, planAccess } from '@/lib/engine/system/files/access';
import { parseChecksum, verified } from '@/lib/engine/system/files/checksum';
import { chunksOf, digestOf } from '@/lib/engine/system/files/content';
import type { Entry } from '@/lib/engine/system/files/entry';
import { withExisting, withPlace } from '@/lib/engine/system/files/locate';
import { formatMode } from '@/lib/engine/system/files/mode';
import { makeFolder, remove } from '@/lib/engine/system/files/operations';
import { MissingSource, sourceLabel, withSourceFile } from '@/lib/engine/system/files/source';
import { compareTree, type TreePlan } from '@/lib/engine/system/files/tree/compare';
import { descend } from '@/lib/engine/system/files/tree/descend';
import { mendTree, type SupplyFiles } from '@/lib/engine/system/files/tree/mend';
import { chosenDifferences, observeTree } from '@/lib/engine/system/files/tree/observe';
import { Scope } from '@/lib/engine/system/files/tree/scope';
import { digestOfTree, parentOf, type Tree } from '@/lib/engine/system/files/tree/tree';
import { messageOf } from '@/lib/engine/text/errors';
import { listArchive } from './listing';
import { cachedListing, cacheListing } from './listing-cache';
import { membersOf } from './members';

export interface ArchiveProperties {
  source: string;
  destination: string;
  checksum?: string;
  stripComponents?: number;
  owner?: AccountRef;
  group?: AccountRef;
  fileMode?: string | number;
  exclude?: string[];
  _purge?: boolean;
  _exist?: boolean;
}

const cacheKey = (digest: string, { stripComponents = 0 }: ArchiveProperties) =>
  `${digest}-${stripComponents}`;

async function listingOf(descriptor: number, properties: ArchiveProperties, context: ReadContext) {
  const { source, checksum, stripComponents = 0 } = properties;
  const { digest } = checksum
    ? parseChecksum(checksum)
    : await digestOf(chunksOf(descriptor, context.signal));
  const key = cacheKey(digest, properties);
  try {
    const tree =
      cachedListing(key, context) ?? (await listArchive(descriptor, stripComponents, context));
    return { key, tree };
  } catch (error) {
    context.signal.throwIfAborted();
    const cause = messageOf(error)
      .replace(/^TAR_\w+: /, '')
      .replace(
        /^(Unrecognized archive format|checksum failure)$/,
        'it is no zip or tar, or is damaged',
      );
    throw new Error(`Cannot unpack ${sourceLabel(source, context)}: ${cause}.`);
  }
}

async function readListing(properties: ArchiveProperties, context: ReadContext): Promise<Tree> {
  const { checksum } = properties;
  const known =
    checksum && cachedListing(cacheKey(parseChecksum(checksum).digest, properties), context);
  if (known) return known;
  return withSourceFile(properties, context, async (_path, descriptor) => {
    return (await listingOf(descriptor, properties, context)).tree;
  });
}

async function planOf(tree: Tree, properties: ArchiveProperties, context: ReadContext) {
  const { destination, owner, group, fileMode, _purge = false, _exist = true } = properties;
  const plan: TreePlan = {
    tree,
    scope: await Scope.of(destination, properties.exclude, context),
    purge: _purge && _exist,
    recurse: false,
    accessFor(_kind, item) {
      if (item?.kind !== 'file' || process.platform === 'win32') return { owner, group };
      return { owner, group, mode: fileMode ?? formatMode(item.mode) };
    },
  };
  return plan;
}

/** The archive's entries that are in the destination, whether changed or not, deepest first. */
async function unpackedNames(root: Entry, plan: TreePlan): Promise<string[]> {
  const found = new Set<string>();
  for (const name of [...plan.tree.keys()].sort()) {
    const parent = parentOf(name);
    if (parent !== '' && !found.has(parent)) continue;
    if (plan.scope.excludes(name) || plan.scope.yields(name, 'files')) continue;
    const kind = await descend(root, name, (entry) => entry.kind);
    if (kind === plan.tree.get(name)?.kind) found.add(name);
  }
  return [...found].reverse();
}

/** Folders do not count, since they may have been there before and may hold other files. */
async function holdsFiles(root: Entry | undefined, plan: TreePlan): Promise<boolean> {
  const names = root ? await unpackedNames(root, plan) : [];
  return names.some((name) => plan.tree.get(name)?.kind !== 'folder');
}

async function removeUnpacked(root: Entry, plan: TreePlan, context: ReadContext): Promise<void> {
  for (const name of await unpackedNames(root, plan)) {
    await descend(root, name, async (entry) => {
      const isFull = entry.kind === 'folder' && (await entry.inside((it) => it.names())).length > 0;
      if (!isFull) await remove(entry, context);
    });
  }
}

function supplyFrom(descriptor: number, root: Entry, { signal }: ReadContext): SupplyFiles {
  return async (files, write) => {
    const namesByMember = new Map<number | undefined, string[]>();
    for (const [name, { member }] of files) {
      namesByMember.set(member, [...(namesByMember.get(member) ?? []), name]);
    }
    for await (const [index, { content }] of membersOf(descriptor, signal)) {
      const [name, ...hardLinks] = namesByMember.get(index) ?? [];
      if (name === undefined) continue;
      const checksum = files.get(name)?.sha256;
      await write(name, verified(content, checksum, `The archive's ${name}`));
      for (const copy of hardLinks) {
        await descend(root, name, (file) =>
          file.opened((open) => write(copy, verified(chunksOf(open, signal), checksum, name))),
        );
      }
    }
  };
}

async function observe(
  root: Entry | undefined,
  properties: ArchiveProperties,
  context: ReadContext,
): Promise<Observation> {
  const { source, checksum, owner, group, _exist = true } = properties;
  const absent = { desired: { _exist }, actual: { _exist: false } };
  const isEmpty = !root || (await root.inside((folder) => folder.names())).length === 0;
  if (isEmpty && !_exist) return absent;
  // A checksum promises what the download would give, so a preview can do without it.
  if (checksum) parseChecksum(checksum);
  sourceLabel(source, context);
  if (isEmpty && checksum && sourceKind(source) === 'url') return absent;

  let plan: TreePlan;
  try {
    plan = await planOf(await readListing(properties, context), properties, context);
  } catch (error) {
    if (!isEmpty || !(error instanceof MissingSource)) throw error;
    context.note(error.message);
    return absent;
  }
  if (!_exist) return { desired: { _exist }, actual: { _exist: await holdsFiles(root, plan) } };

  const owners = (await observeAccess({ owner, group }, undefined, context)).desired;
  const differences = await compareTree(root, plan, context);
  const missing = differences.filter((it) => 'item' in it && it.isMissing);
  if (!root || (missing.length > 0 && !(await holdsFiles(root, plan)))) {
    return { ...absent, desired: { ...owners, files: digestOfTree(plan.tree), _exist } };
  }
  const { desired, actual } = await observeTree(root, plan, differences, context);
  return { desired: { ...owners, ...desired, _exist }, actual: { ...owners, ...actual, _exist } };
}

export const provider: Provider<ArchiveProperties> = {
  read: (properties, context) =>
    withExisting(properties.destination, context, { follow: true }, (root) => {
      root?.expect('folder');
      return observe(root, properties, context);
    }),

  async change(request, context) {
    const { properties } = request;
    const { destination, owner, group } = properties;
    if (properties._exist === false) {
      const plan = await planOf(await readListing(properties, context), properties, context);
      return withExisting(
        destination,
        context,
        { follow: true },
        (root) => root && removeUnpacked(root, plan, context),
      );
    }
    const access = await planAccess({ owner, group }, 'folder', context);
    await withSourceFile(properties, context, async (_path, descriptor) => {
      const { key, tree } = await listingOf(descriptor, properties, context);
      const plan = await planOf(tree, properties, context);
      cacheListing(key, tree, context);
      const options = { follow: true, parentOwner: access.uid };
      await withPlace(destination, context, options, async (place) => {
        if (!place.stats) await makeFolder(place, access, context);
        const root = place.again();
        const differences = chosenDifferences(await compareTree(root, plan, context), request);
        await mendTree(root, plan, differences, supplyFrom(descriptor, root, context), context);
      });
    });
  },

  undo: 'files',
};
