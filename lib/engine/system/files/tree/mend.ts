import type { ReadContext } from '@/lib/engine/resources/builtin';
import { type Access, planAccess } from '@/lib/engine/system/files/access';
import type { Content } from '@/lib/engine/system/files/content';
import type { Entry } from '@/lib/engine/system/files/entry';
import { explainFileError } from '@/lib/engine/system/files/errors';
import {
  makeFolder,
  makeLink,
  remove,
  removeTree,
  setAccess,
} from '@/lib/engine/system/files/operations';
import { parseMode } from '@/lib/engine/system/files/mode';
import { writeFile } from '@/lib/engine/system/files/write-file';
import type { TreeDifference, TreePlan } from './compare';
import { descend } from './descend';
import { parentOf, type TreeFile, type TreeItem } from './tree';

/** Calls `write` once for each of `files`, in any order. */
export type SupplyFiles = (
  files: Map<string, TreeFile>,
  write: (name: string, content: Content) => Promise<void>,
) => Promise<void>;

class Mender {
  constructor(
    private readonly root: Entry,
    private readonly plan: TreePlan,
    private readonly context: ReadContext,
  ) {}

  async at(name: string, act: (entry: Entry) => Promise<void>): Promise<void> {
    try {
      await descend(this.root, name, act);
    } catch (error) {
      throw explainFileError(error, `${this.root.path}/${name}`);
    }
  }

  /** Makes the folders that lead to `name`, even if only `name` was chosen to be mended. */
  async makeFolders(name: string, made: Set<string>): Promise<void> {
    if (name === '' || made.has(name)) return;
    await this.makeFolders(parentOf(name), made);
    const item = this.plan.tree.get(name);
    await this.at(name, async (entry) => {
      if (item?.kind !== 'folder' || entry.kind === 'folder') return;
      const place = await this.clear(entry, item);
      await makeFolder(place, await this.newAccess(item), this.context);
    });
    made.add(name);
  }

  /** Something of another kind is in the way. Only a purge may throw it out. */
  async clear(entry: Entry, item: TreeItem): Promise<Entry> {
    const isReplaceable = item.kind !== 'folder' && ['file', 'link'].includes(entry.kind ?? '');
    if (!entry.stats || isReplaceable) return entry;
    if (!this.plan.purge) {
      throw new Error(
        `${entry.path} is a ${entry.kind}, where the source has a ${item.kind}. ` +
          'Remove it, or set _purge: true.',
      );
    }
    await removeTree(entry, this.context);
    return entry.again();
  }

  async newAccess(item: Exclude<TreeItem, { kind: 'link' }>): Promise<Access> {
    const { mode, ...owners } = this.plan.accessFor(item.kind, item);
    const access = await planAccess(owners, item.kind, this.context);
    if (mode === undefined) return { ...access, mode: item.mode };
    return { ...access, mode: parseMode(mode).applyTo(item.mode ?? 0o755, item.kind === 'folder') };
  }

  mendAccess(name: string, aspects: string[]): Promise<void> {
    return this.at(name, async (entry) => {
      if (!entry.stats || (entry.kind !== 'file' && entry.kind !== 'folder')) return;
      const declared = this.plan.accessFor(entry.kind, this.plan.tree.get(name));
      const wants = (aspect: string) => aspects.includes(aspect);
      const access = await planAccess(declared, entry.stats, this.context, wants);
      await setAccess(entry, access, this.context);
    });
  }
}

/** Extras are removed last, so that a source that fails half way has cost nothing. */
export async function mendTree(
  root: Entry,
  plan: TreePlan,
  differences: TreeDifference[],
  supply: SupplyFiles,
  context: ReadContext,
): Promise<void> {
  const mender = new Mender(root, plan, context);
  const folders = new Set<string>();
  const files = new Map<string, TreeFile>();
  const aspects = new Map<string, string[]>();
  const extras: string[] = [];

  for (const difference of differences) {
    const { name, aspect } = difference;
    if (!('item' in difference)) {
      aspects.set(name, [...(aspects.get(name) ?? []), aspect]);
      continue;
    }
    const { item } = difference;
    if (!item) extras.push(name);
    else await mender.makeFolders(item.kind === 'folder' ? name : parentOf(name), folders);
    if (item?.kind === 'file') files.set(name, item);
    if (item?.kind === 'link') {
      await mender.at(name, async (entry) => {
        await makeLink(await mender.clear(entry, item), item.target, context);
      });
    }
  }
  // Before the content, so that new content never has the old, wider permissions.
  for (const [name, chosen] of aspects) await mender.mendAccess(name, chosen);

  const write = (name: string, content: Content) =>
    mender.at(name, async (entry) => {
      const item = files.get(name);
      if (!item) throw new Error(`${name} was not asked for.`);
      const access = entry.kind === 'file' ? {} : await mender.newAccess(item);
      await writeFile(await mender.clear(entry, item), content, access, context);
    });
  if (files.size > 0) await supply(files, write);

  for (const name of extras) {
    await mender.at(name, async (entry) => entry.stats && remove(entry, context));
  }
}
