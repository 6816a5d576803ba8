import type { InventoryProblem, Place } from './types';

const SHOWN_OF_EACH_SEVERITY = 200;
const QUOTED_LENGTH = 80;

/** A fault in the entry being read. `Problems.at` gives it its place. */
export class BadEntry extends Error {}

/** A value from the file, short enough for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text);
}

export class Problems {
  private readonly found = new Map<string, InventoryProblem>();

  error(place: Place, message: string): void {
    this.add(`${place.file}:${place.line}:${message}`, place, 'error', message);
  }

  /** The same warning is given once, at the first place that earns it. */
  warn(place: Place, message: string): void {
    this.add(message, place, 'warning', message);
  }

  /** Reads one entry. A bad one is reported, so that the others can still be read. */
  at<T>(place: Place, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof BadEntry)) throw error;
      this.error(place, error.message);
      return undefined;
    }
  }

  get hasErrors(): boolean {
    return [...this.found.values()].some(({ severity }) => severity === 'error');
  }

  /** Errors first, each kind in the order of the files. */
  list(): InventoryProblem[] {
    const sorted = [...this.found.values()].sort(
      (left, right) => left.file.localeCompare(right.file) || left.line - right.line,
    );
    return ['error', 'warning'].flatMap((severity) => {
      const all = sorted.filter((problem) => problem.severity === severity);
      const firstHidden = all[SHOWN_OF_EACH_SEVERITY];
      if (!firstHidden) return all;
      const message = `${all.length - SHOWN_OF_EACH_SEVERITY} more ${severity}s start here.`;
      return [...all.slice(0, SHOWN_OF_EACH_SEVERITY), { ...firstHidden, message }];
    });
  }

  private add(key: string, place: Place, severity: InventoryProblem['severity'], message: string) {
    if (this.found.has(key)) return;
    this.found.set(key, { file: place.file, line: place.line, severity, message });
  }
}
