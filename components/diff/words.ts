import { compareSequences } from './sequence';

export interface Piece {
  text: string;
  changed: boolean;
}

/** A word, with any dots inside it as in `10.0.0.1`, or else one character. */
const TOKEN = /[\p{L}\p{N}\p{M}_]+(?:\.[\p{L}\p{N}\p{M}_]+)*|[^]/gu;

const tokensOf = (text: string): string[] => text.match(TOKEN) ?? [];

/** Both texts in pieces, with the words that differ marked. */
export function diffWords(beforeText: string, afterText: string): [Piece[], Piece[]] {
  const [before, after] = [tokensOf(beforeText), tokensOf(afterText)];
  const stretches = compareSequences(before, after);

  function piecesOf(tokens: string[], side: 'before' | 'after'): Piece[] {
    const pieces: Piece[] = [];
    stretches.forEach((stretch, index) => {
      const text = tokens.slice(...stretch[side]).join('');
      // A lone space between two changed words reads better as part of one change.
      const isBridge = text === ' ' && index > 0 && index < stretches.length - 1;
      const changed = !stretch.same || isBridge;
      const last = pieces.at(-1);
      if (last?.changed === changed) last.text += text;
      else if (text) pieces.push({ text, changed });
    });
    return pieces;
  }

  return [piecesOf(before, 'before'), piecesOf(after, 'after')];
}
