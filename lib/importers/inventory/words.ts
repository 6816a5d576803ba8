import { BadEntry } from './problems';

const PIECE = /\s+|'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|[^\s'"\\]+/gy;

/** Splits as a shell does: quotes and backslashes group, and a word that starts with # ends the line. */
export function splitWords(line: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let end = 0;
  for (const [piece, single, double, escaped] of line.matchAll(PIECE)) {
    if (word === undefined && piece.startsWith('#')) return words;
    end += piece.length;
    if (piece.trim() === '') {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else {
      word = (word ?? '') + (single ?? double?.replace(/\\(["\\])/g, '$1') ?? escaped ?? piece);
    }
  }
  if (end < line.length) throw new BadEntry('A quote is not closed.');
  return word === undefined ? words : [...words, word];
}
