import type { Json } from '@/lib/engine/json/values';
import type { ChangeRequest, Observation, ReadContext } from '@/lib/engine/resources/builtin';
import { type ContentValue, describeFile, digestOfFile } from '@/lib/engine/system/files/content';
import type { Entry } from '@/lib/engine/system/files/entry';
import { readLink } from '@/lib/engine/system/files/links';
import type { TreeDifference, TreePlan } from './compare';
import { descend } from './descend';
import { digestOfTree, type TreeItem } from './tree';

const MAX_LISTED = 200;

/** Stands for the differences that are too many to list. No file can have this name. */
const unlistedKey = (aspect: string) => `${aspect}./more`;
const keyOf = ({ aspect, name }: TreeDifference) => `${aspect}.${name}`;

/** Gives a source file's content, where a line diff is possible. */
export type DescribeSource = (name: string) => Promise<ContentValue>;

const fileSummary = (size: number | undefined, sha256: string) =>
  `(file of ${size} bytes, sha256:${sha256})`;

function summariseItem(item: TreeItem): string {
  if (item.kind === 'file') return fileSummary(item.size, item.sha256);
  return item.kind === 'link' ? `(link to ${item.target})` : '(folder)';
}

/** An extra file's content is nobody's business, and may be a secret. */
async function summariseEntry(entry: Entry, isExtra: boolean, context: ReadContext) {
  if (entry.kind === 'link') return `(link to ${readLink(entry, context)})`;
  if (entry.kind !== 'file' || isExtra) return `(${entry.kind})`;
  return fileSummary(entry.stats?.size, (await digestOfFile(entry, context)).digest);
}

/** One key for each thing that differs, such as `files.css/site.css` or `mode.bin/run`. */
export async function observeTree(
  root: Entry,
  plan: TreePlan,
  differences: TreeDifference[],
  context: ReadContext,
  describeSource?: DescribeSource,
): Promise<Observation> {
  const files = digestOfTree(plan.tree);
  const { desired, actual }: Observation = { desired: { files }, actual: { files } };
  let textBudget = context.limits.diffTextBytes;

  async function valuesOf(difference: TreeDifference): Promise<[Json, Json]> {
    if ('expected' in difference) return [difference.expected, difference.actual];
    const { name, item, isMissing } = difference;
    const summary = item ? summariseItem(item) : null;
    if (isMissing) return [summary, null];
    return descend(root, name, async (entry) => {
      if (describeSource && item?.kind === 'file' && entry.stats?.isFile()) {
        textBudget -= item.size + entry.stats.size;
        if (textBudget >= 0)
          return [await describeSource(name), await describeFile(entry, context)];
      }
      return [summary, await summariseEntry(entry, !item, context)];
    });
  }

  for (const difference of differences.slice(0, MAX_LISTED)) {
    [desired[keyOf(difference)], actual[keyOf(difference)]] = await valuesOf(difference);
  }
  const unlisted = new Map<string, number>();
  for (const { aspect } of differences.slice(MAX_LISTED)) {
    unlisted.set(aspect, (unlisted.get(aspect) ?? 0) + 1);
  }
  for (const [aspect, count] of unlisted) {
    desired[unlistedKey(aspect)] = null;
    actual[unlistedKey(aspect)] = `(${count} more differ)`;
  }
  return { desired, actual };
}

/** The differences that the keys in `mend` stand for. */
export function chosenDifferences(
  differences: TreeDifference[],
  { desired, mend }: ChangeRequest<unknown>,
): TreeDifference[] {
  if (mend.has('_exist')) return differences;
  return differences.filter((difference) => {
    const key = keyOf(difference);
    return mend.has(key in desired ? key : unlistedKey(difference.aspect));
  });
}
