import { diffArrays } from 'diff';

/** Myers' search is quadratic in the edits. Past this many, the rest counts as replaced. */
const MOST_EDITS = 1000;

/** A run of items that are the same on both sides, or that were replaced. Ends are exclusive. */
interface Stretch {
  same: boolean;
  before: [start: number, end: number];
  after: [start: number, end: number];
}

type Match = [before: number, after: number];

/** Items that only one side has can never match, and leaving them out keeps rewrites quick. */
function matchShared(before: string[], after: string[], offset: number): Match[] {
  const shared = (own: string[], other: Set<string>) =>
    own.flatMap((item, index) => (other.has(item) ? [{ item, index: index + offset }] : []));
  const left = shared(before, new Set(after));
  const right = shared(after, new Set(before));
  const parts = diffArrays(
    left.map(({ item }) => item),
    right.map(({ item }) => item),
    { maxEditLength: MOST_EDITS },
  );

  const matches: Match[] = [];
  let [leftAt, rightAt] = [0, 0];
  for (const { added, removed, count } of parts ?? []) {
    for (let step = 0; step < count; step++) {
      const from = added ? undefined : left[leftAt++];
      const to = removed ? undefined : right[rightAt++];
      if (from && to) matches.push([from.index, to.index]);
    }
  }
  return matches;
}

/** Covers both sequences from end to end, with same and replaced stretches taking turns. */
export function compareSequences(before: string[], after: string[]): Stretch[] {
  const shortest = Math.min(before.length, after.length);
  let head = 0;
  while (head < shortest && before[head] === after[head]) head++;
  let tail = 0;
  while (tail < shortest - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;

  const stretches: Stretch[] = [];
  let [beforeAt, afterAt] = [0, 0];
  function advance(same: boolean, beforeEnd: number, afterEnd: number) {
    if (beforeEnd === beforeAt && afterEnd === afterAt) return;
    const last = stretches.at(-1);
    if (last?.same === same) [last.before[1], last.after[1]] = [beforeEnd, afterEnd];
    else stretches.push({ same, before: [beforeAt, beforeEnd], after: [afterAt, afterEnd] });
    [beforeAt, afterAt] = [beforeEnd, afterEnd];
  }

  const middle = (items: string[]) => items.slice(head, items.length - tail);
  advance(true, head, head);
  for (const [left, right] of matchShared(middle(before), middle(after), head)) {
    advance(false, left, right);
    advance(true, left + 1, right + 1);
  }
  advance(false, before.length - tail, after.length - tail);
  advance(true, before.length, after.length);
  return stretches;
}
