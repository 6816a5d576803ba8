import { compareSequences } from './sequence';

export interface Line {
  number: number;
  /** With its line ending, if it has one. */
  text: string;
}

/** One row of a side-by-side diff. A changed line has both sides. */
export interface Pair {
  same: boolean;
  before?: Line;
  after?: Line;
}

export const splitLines = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** What a line is about: `Port 22`, `#Port 22` and `port=2222` should stand beside each other. */
const subjectOf = ({ text }: Line) => /[\p{L}\p{N}_]+/u.exec(text)?.[0].toLowerCase() ?? '';

function zip(same: boolean, before: Line[], after: Line[]): Pair[] {
  const length = Math.max(before.length, after.length);
  return Array.from({ length }, (_, at) => ({ same, before: before[at], after: after[at] }));
}

function pairReplaced(before: Line[], after: Line[]): Pair[] {
  if (before.length === after.length) return zip(false, before, after);
  return compareSequences(before.map(subjectOf), after.map(subjectOf)).flatMap((stretch) =>
    zip(false, before.slice(...stretch.before), after.slice(...stretch.after)),
  );
}

export function diffLines(beforeText: string, afterText: string): Pair[] {
  const [before, after] = [splitLines(beforeText), splitLines(afterText)];
  const numbered = (texts: string[], [start, end]: [number, number]) =>
    texts.slice(start, end).map((text, index) => ({ number: start + index + 1, text }));

  return compareSequences(before, after).flatMap((stretch) => {
    const [left, right] = [numbered(before, stretch.before), numbered(after, stretch.after)];
    return stretch.same ? zip(true, left, right) : pairReplaced(left, right);
  });
}

/** Stands for unchanged lines that are hidden. `start` is the index of the first. */
interface Fold {
  start: number;
  hidden: number;
}

const CONTEXT_LINES = 3;
const FEWEST_WORTH_FOLDING = 4;

/** Hides unchanged lines that are far from any change, but for the folds that were opened. */
export function foldUnchanged(pairs: Pair[], opened: number[]): (Pair | Fold)[] {
  const rows: (Pair | Fold)[][] = [];
  for (let start = 0, end = 0; start < pairs.length; start = end) {
    const same = pairs[start]?.same;
    while (end < pairs.length && pairs[end]?.same === same) end++;
    const from = start === 0 ? 0 : start + CONTEXT_LINES;
    const to = end === pairs.length ? end : end - CONTEXT_LINES;
    if (!same || to - from < FEWEST_WORTH_FOLDING || opened.includes(from)) {
      rows.push(pairs.slice(start, end));
    } else {
      rows.push(
        pairs.slice(start, from),
        [{ start: from, hidden: to - from }],
        pairs.slice(to, end),
      );
    }
  }
  return rows.flat();
}
