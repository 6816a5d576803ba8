import { countOf } from '@/components/ui/format';
import type { Json } from '@/lib/engine/json/values';
import { comparisonOf, type Sides } from './comparison';
import { diffLines, type Line } from './lines';
import { diffStructure } from './structure';
import { diffWords } from './words';

/** The first thing that differs, and how much more there is. A side that lacks it is undefined. */
export interface Gist {
  before?: Json;
  after?: Json;
  /** Names what a side lacks, such as "no line". */
  lacking?: string;
  key?: string;
  more?: string;
}

/** Both lines without their indentation, alignment and ending, unless that is what differs. */
function excerpts(before?: Line, after?: Line): [string?, string?] {
  const ending = /\r?\n$/;
  const [left, right] = [before?.text, after?.text];
  const trimmed = [left, right].map((text) =>
    text
      ?.replace(ending, '')
      .trimStart()
      .replace(/[ \t]{2,}(?=\S)/g, ' '),
  );
  if (trimmed[0] !== trimmed[1]) return [trimmed[0], trimmed[1]];
  const newline = left?.endsWith('\n') === right?.endsWith('\n') ? '' : '↵';
  return [left?.replace('\n', newline), right?.replace('\n', newline)];
}

/** The whole words that both sides start with. */
export function sharedStart({ before, after }: Gist): string {
  if (typeof before !== 'string' || typeof after !== 'string' || before === after) return '';
  const [first] = diffWords(before, after)[0];
  return first && !first.changed && after.startsWith(first.text) ? first.text : '';
}

export function gistOf(sides: Sides): Gist {
  const comparison = comparisonOf(sides);
  if (comparison.as === 'text') {
    const changed = diffLines(comparison.before, comparison.after).filter((pair) => !pair.same);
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
