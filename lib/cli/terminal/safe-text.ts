/** What moves the cursor, starts an escape sequence, reorders a line or cannot be seen. */
const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}\u200B\u2060\uFEFF]/gu;

const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

const unicodeEscape = (character: string) =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Text from a host or another person, as one line that cannot drive the terminal. */
export function safeText(text: string): string {
  return text.replace(UNSAFE, (character) => SHORT_ESCAPES[character] ?? unicodeEscape(character));
}

/** The same for a message of several lines. */
export function safeLines(text: string): string[] {
  return text.trimEnd().split(/\r?\n/).map(safeText);
}

/** JSON of the same value, with the characters escaped that `JSON.stringify` leaves raw. */
export function safeJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(UNSAFE, (character) =>
    character === '\n' ? character : unicodeEscape(character),
  );
}
