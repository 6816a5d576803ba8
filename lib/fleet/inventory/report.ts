import type { InventoryProblem } from '@/lib/importers/inventory';

type Place = Pick<InventoryProblem, 'file' | 'line'>;

/** Adds what only the fleet can know to the problems of the files. Each message is given once. */
export class Report {
  readonly #said = new Set<string>();

  constructor(readonly problems: InventoryProblem[]) {}

  get hasErrors(): boolean {
    return this.problems.some(({ severity }) => severity === 'error');
  }

  error(place: Place, message: string): void {
    this.#add(place, 'error', message);
  }

  warn(place: Place, message: string): void {
    this.#add(place, 'warning', message);
  }

  #add({ file, line }: Place, severity: InventoryProblem['severity'], message: string): void {
    if (this.#said.has(message)) return;
    this.#said.add(message);
    this.problems.push({ file, line, severity, message });
  }
}
