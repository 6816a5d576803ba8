/** Quotes, dashes and the like, which stand next to accents in Western text. */
const PUNCTUATION = /[\u00a0«»‘’“”„–—…•€]/g;
const NON_ASCII_RUN = /[^\0-\x7f]+/g;
const LETTER = /[À-ÿ]/;
/** Signs, and letters that few languages have. */
const ODDITY = /[^À-ÿŒœ]|[ÐðÞþÝý×÷]/;
/** Bytes that Windows-1252 leaves undefined, and the lead byte of Shift-JIS's katakana. */
const NEVER_WESTERN = /[\x81\x8d\x8f\x90\x9d]|ƒ.ƒ.ƒ/;

/**
 * Where text that was read as Windows-1252 shows itself to be GBK, Shift-JIS, Windows-1251 or the
 * like, or else -1. Western accents stand among plain letters, where other scripts fill whole words.
 * A lone list of accents such as "äöüß" is Western all the same.
 */
export function findForeignText(text: string): number {
  const certain = text.search(NEVER_WESTERN);
  if (certain >= 0) return certain;

  const words = new Map<string, number>();
  let lead = 0;
  for (const { 0: run, index } of text.replace(PUNCTUATION, ' ').matchAll(NON_ASCII_RUN)) {
    const isWord = run.length >= 4 && new Set(run).size >= 3 && LETTER.test(run);
    lead += isWord ? run.length : -run.length;
    if (isWord && !words.has(run)) words.set(run, index);
  }
  const isForeign = words.size >= 3 || [...words.keys()].some((word) => ODDITY.test(word));
  const [first = -1] = words.values();
  return lead > 0 && isForeign ? first : -1;
}
