const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 };

export type Colour = keyof typeof CODES;
type Style = (colour: Colour, text: string) => string;

export function wantsColour(stream: { isTTY?: boolean }, environment = process.env): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = environment;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return !['0', 'false'].includes(FORCE_COLOR);
  return stream.isTTY === true && TERM !== 'dumb';
}

const styleFor =
  (stream: NodeJS.WriteStream): Style =>
  (colour, text) =>
    text !== '' && wantsColour(stream) ? `\x1b[${CODES[colour]}m${text}\x1b[0m` : text;

/** For what goes to standard output. */
export const style = styleFor(process.stdout);
export const stderrStyle = styleFor(process.stderr);
