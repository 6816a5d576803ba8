import { stderrStyle } from './colour';
import { printNote } from './output';
import { shorten } from './table';

const LOG_INTERVAL_MS = 5000;

/** Progress on standard error: redrawn in place on a terminal, and a line now and then in a log. */
export class StatusArea {
  readonly #isLive = process.stderr.isTTY && process.env.TERM !== 'dumb';
  #height = 0;
  #logged = { line: '', at: Date.now() };

  show(headline: string, details: string[]): void {
    if (this.#isLive) this.#draw(headline, details);
    else this.#log(headline);
  }

  /** A line that stays. */
  note(text: string): void {
    this.clear();
    printNote(text);
  }

  clear(): void {
    if (this.#height > 0) process.stderr.write(`\r\x1b[${this.#height}A\x1b[J`);
    this.#height = 0;
  }

  #draw(headline: string, details: string[]): void {
    // A line that wraps or scrolls away could not be erased again.
    const width = (process.stderr.columns || 80) - 1;
    const room = Math.max((process.stderr.rows || 24) - 2, 0);
    const lines = [
      shorten(headline, width),
      ...details.slice(0, room).map((line) => stderrStyle('dim', shorten(line, width))),
    ];
    this.note(lines.join('\n'));
    this.#height = lines.length;
  }

  #log(line: string): void {
    if (line === this.#logged.line || Date.now() - this.#logged.at < LOG_INTERVAL_MS) return;
    this.#logged = { line, at: Date.now() };
    printNote(line);
  }
}
