import { countOf } from '@/components/ui/format';
import type { Json } from '@/lib/engine/json/values';
import { comparisonOf, type Sides } from './comparison';
import { diffLines, type Line } from './lines';
import { diffStructure } from './structure';

/** The first thing that differs, and how much more there is. A side that lacks it is undefined. */
export interface Gist {
  before?: Json;
  after?: Json;
  /** Names what a side lacks, such as "no line". */
  lacking?: string;
  key?: string;
  more?: string;
}

const LEAD_IN = 16;
const LONGEST_EXCERPT = 200;

/** Drops a long common start, so that the difference is in view however narrow the row. */
function excerpts(before?: Line, after?: Line): [string?, string?] {
  const [left, right] = [before, after].map((line) => line?.text.replace(/\n$/, ''));
  if (left === right) return [before?.text.replace('\n', '↵'), after?.text.replace('\n', '↵')];
  let common = 0;
  while (left?.[common] !== undefined && left[common] === right?.[common]) common++;
  const start = common > LEAD_IN * 1.5 ? common - LEAD_IN : 0;
  const differsInIndent = left?.trimStart() === right?.trimStart();
  const cut = (text?: string) => {
    if (text === undefined) return undefined;
    const part = text.slice(start, start + LONGEST_EXCERPT);
    if (start > 0) return `…${part.trimStart()}`;
    return differsInIndent ? part : part.trimStart();
  };
  return [cut(left), cut(right)];
}

export function gistOf(sides: Sides): Gist {
  const comparison = comparisonOf(sides);
  if (comparison.as === 'text') {
    const changed = diffLines(comparison.before, comparison.after).pairs.filter(
      (pair) => !pair.same,
    );
    const telling = changed.find((pair) => (pair.before ?? pair.after)?.text.trim()) ?? changed[0];
    const [before, after] = excerpts(telling?.before, telling?.after);
    const more = changed.length > 1 ? `+${countOf(changed.length - 1, 'line')}` : undefined;
    return { before, after, more, lacking: 'no line' };
  }
  if (comparison.as === 'structure') {
    const [first, ...rest] = diffStructure(sides.before, sides.after);
    const isList = Array.isArray(sides.before);
    return {
      before: first?.before,
      after: first?.after,
      key: isList ? undefined : first?.path,
      lacking: isList ? 'no item' : 'no key',
      more: rest.length > 0 ? `+${rest.length} more` : undefined,
    };
  }
  return { before: sides.before, after: sides.after };
}
