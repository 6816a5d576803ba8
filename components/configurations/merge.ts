import { splitLines } from '@/components/diff/lines';
import { compareSequences } from '@/components/diff/sequence';

interface Edit {
  start: number;
  end: number;
  text: string;
}

function editsOf(base: string[], edited: string[]): Edit[] {
  return compareSequences(base, edited)
    .filter((stretch) => !stretch.same)
    .map(({ before: [start, end], after }) => ({
      start,
      end,
      text: edited.slice(...after).join(''),
    }));
}

/** Two people's edits of one text together, or null where they touch the same lines. */
export function mergeEdits(baseText: string, mine: string, theirs: string): string | null {
  const base = splitLines(baseText);
  const edits = [...editsOf(base, splitLines(mine)), ...editsOf(base, splitLines(theirs))];
  edits.sort((left, right) => left.start - right.start);

  let merged = '';
  let previous: Edit | undefined;
  for (const edit of edits) {
    const isRepeat =
      previous?.start === edit.start && previous.end === edit.end && previous.text === edit.text;
    if (isRepeat) continue;
    // Edits that merely meet have no sure order, so they count as a clash, as they do in Git.
    if (previous && edit.start <= previous.end) return null;
    merged += base.slice(previous?.end ?? 0, edit.start).join('') + edit.text;
    previous = edit;
  }
  return merged + base.slice(previous?.end ?? 0).join('');
}
