const WORD = /(?:[^\s'"]|'[^']*'|"(?:[^"\\]|\\.)*")+/g;
const QUOTED = /'([^']*)'|"((?:[^"\\]|\\.)*)"/g;

/** The words of a command line, with their quotes. `property` is named in the error. */
export function quotedWords(commandLine: string, property: string): string[] {
  if (commandLine.replace(WORD, '').trim() !== '') {
    throw new Error(`${property} has a quote that is not closed.`);
  }
  return commandLine.match(WORD) ?? [];
}

export function unquote(word: string): string {
  return word.replace(QUOTED, (_all, single: string | undefined, double: string = '') => {
    return single ?? double.replace(/\\(["\\])/g, '$1');
  });
}

/** A resource's `arguments`, given as a list or as one line. Nothing is expanded. */
export function argumentList(given: string | (string | number)[] = []): string[] {
  if (typeof given !== 'string') return given.map(String);
  return quotedWords(given, 'arguments').map(unquote);
}
