import { join, sep } from 'node:path';
import type { ChangeRequest, Observation, ReadContext } from '@/lib/engine/resources/builtin';
import { sourceKind } from '@/lib/engine/resources/source-kind';
import { chunksOf, describeFile, digestOfFile } from '@/lib/engine/system/files/content';
import { Entry } from '@/lib/engine/system/files/entry';
import { readLink } from '@/lib/engine/system/files/links';
import { MissingSource, modeOfCopy, withLocalSource } from '@/lib/engine/system/files/source';
import { compareTree, type TreePlan } from '@/lib/engine/system/files/tree/compare';
import { descend } from '@/lib/engine/system/files/tree/descend';
import { mendTree, type SupplyFiles } from '@/lib/engine/system/files/tree/mend';
import { chosenDifferences, observeTree } from '@/lib/engine/system/files/tree/observe';
import { Scope } from '@/lib/engine/system/files/tree/scope';
import { childOf, digestOfTree, type Tree } from '@/lib/engine/system/files/tree/tree';
import { type DirectoryProperties, folderAccess } from './properties';

async function readTree(source: string, scope: Scope, context: ReadContext): Promise<Tree> {
  if (sourceKind(source) === 'url') {
    throw new Error('A folder cannot be copied from a URL. Use Mooring/Archive.');
  }
  const tree: Tree = new Map();
  const add = (parent: Entry, parentName: string): Promise<void> =>
    parent.inside(async (folder) => {
      for (const base of folder.names()) {
        const [entry, name] = [new Entry(folder, base), childOf(parentName, base)];
        if (scope.excludes(name)) continue;
        const mode = modeOfCopy(source, entry);
        if (entry.kind === 'file') {
          const { size, digest } = await digestOfFile(entry, context);
          tree.set(name, { kind: 'file', size, sha256: digest, mode });
        } else if (entry.kind === 'link') {
          tree.set(name, { kind: 'link', target: readLink(entry, context) });
        } else if (entry.kind === 'folder') {
          tree.set(name, { kind: 'folder', mode });
          await add(entry, name);
        } else context.note(`${entry.path} is not copied, as it is no ordinary file.`);
      }
    });
  await withLocalSource(source, context, (root) => {
    root.expect('folder');
    return add(root, '');
  });
  return tree;
}

function refuseOverlap({ path, source }: DirectoryProperties): void {
  if (source === undefined || sourceKind(source) !== 'host path') return;
  const [from, to] = [join(source, sep), join(path, sep)];
  if (from.startsWith(to) || to.startsWith(from)) {
    throw new Error(`${path} and its source ${source} must not hold one another.`);
  }
}

export async function planContents(
  properties: DirectoryProperties,
  context: ReadContext,
): Promise<TreePlan> {
  const { path, source, owner, group, fileMode, recurse = false, _purge = false } = properties;
  refuseOverlap(properties);
  const scope = await Scope.of(path, properties.exclude, context);
  const file = { owner, group, mode: fileMode ?? (recurse ? properties.mode : undefined) };
  const folder = recurse ? folderAccess(properties) : { owner, group };
  return {
    scope,
    recurse,
    purge: _purge,
    tree: source === undefined ? new Map() : await readTree(source, scope, context),
    accessFor: (kind) => (kind === 'file' ? file : folder),
  };
}

function withSourceEntry<Result>(
  { source = '' }: DirectoryProperties,
  name: string,
  context: ReadContext,
  use: (file: Entry) => Promise<Result>,
): Promise<Result> {
  return withLocalSource(source, context, (root) =>
    descend(root, name, (file) => {
      file.expect('file');
      return use(file);
    }),
  );
}

export async function observeContents(
  root: Entry | undefined,
  properties: DirectoryProperties,
  context: ReadContext,
): Promise<Observation> {
  let plan: TreePlan;
  try {
    plan = await planContents(properties, context);
  } catch (error) {
    if (root || !(error instanceof MissingSource)) throw error;
    context.note(error.message);
    return { desired: {}, actual: {} };
  }
  if (!root) return { desired: { files: digestOfTree(plan.tree) }, actual: {} };
  return observeTree(root, plan, await compareTree(root, plan, context), context, (name) =>
    withSourceEntry(properties, name, context, (file) => describeFile(file, context)),
  );
}

export async function mendContents(
  root: Entry,
  plan: TreePlan,
  request: ChangeRequest<DirectoryProperties>,
  context: ReadContext,
): Promise<void> {
  const supply: SupplyFiles = async (files, write) => {
    for (const name of files.keys()) {
      await withSourceEntry(request.properties, name, context, (file) =>
        file.opened((descriptor) => write(name, chunksOf(descriptor, context.signal))),
      );
    }
  };
  const differences = chosenDifferences(await compareTree(root, plan, context), request);
  await mendTree(root, plan, differences, supply, context);
}
