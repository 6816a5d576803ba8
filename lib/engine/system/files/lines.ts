/** The ending that most of the text's lines have. */
export function lineEndingOf(text: string): string {
  const count = (ending: string) => text.split(ending).length - 1;
  const lineFeeds = count('\n');
  if (lineFeeds === 0 && text.includes('\r')) return '\r';
  if (lineFeeds === 0) return process.platform === 'win32' ? '\r\n' : '\n';
  return count('\r\n') * 2 > lineFeeds ? '\r\n' : '\n';
}

/** Text to edit by line. Each line keeps its own ending, so untouched lines keep every byte. */
export class Lines {
  private readonly contents: string[] = [];
  private readonly endings: string[] = [];
  private readonly usualEnding: string;

  constructor(text: string) {
    this.usualEnding = lineEndingOf(text);
    const separator = this.usualEnding === '\r' ? '\r' : '\n';
    for (let start = 0; start < text.length;) {
      const next = text.indexOf(separator, start) + 1 || text.length;
      let end = next;
      while (end > start && '\r\n'.includes(text.charAt(end - 1))) end--;
      this.contents.push(text.slice(start, end));
      this.endings.push(text.slice(end, next));
      start = next;
    }
  }

  /** The lines without their endings. */
  get all(): readonly string[] {
    return this.contents;
  }

  replace(index: number, line: string): void {
    this.contents[index] = line;
  }

  insert(index: number, ...lines: string[]): void {
    if (this.endings[index - 1] === '') this.endings[index - 1] = this.usualEnding;
    this.contents.splice(index, 0, ...lines);
    this.endings.splice(index, 0, ...lines.map(() => this.usualEnding));
  }

  append(...lines: string[]): void {
    this.insert(this.contents.length, ...lines);
  }

  remove(indexes: readonly number[]): void {
    for (const index of indexes.toSorted((left, right) => right - left)) {
      this.contents.splice(index, 1);
      this.endings.splice(index, 1);
    }
  }

  indexesWhere(test: (line: string) => boolean): number[] {
    return this.contents.flatMap((line, index) => (test(line) ? [index] : []));
  }

  toString(): string {
    return this.contents.map((line, index) => line + this.endings[index]).join('');
  }
}
