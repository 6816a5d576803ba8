import type { Value } from './value';

/** A hashtable, object or embedded instance. Keys keep their order and ignore case. */
export class Table {
  private readonly items = new Map<string, [string, Value]>();

  constructor(
    entries: Iterable<readonly [string, Value]> = [],
    readonly kind: 'hashtable' | 'object' | 'instance' = 'hashtable',
  ) {
    for (const [key, value] of entries) this.set(key, value);
  }

  get size(): number {
    return this.items.size;
  }

  has(key: string): boolean {
    return this.items.has(key.toLowerCase());
  }

  get(key: string): Value | undefined {
    return this.items.get(key.toLowerCase())?.[1];
  }

  set(key: string, value: Value): void {
    const folded = key.toLowerCase();
    this.items.set(folded, [this.items.get(folded)?.[0] ?? key, value]);
  }

  /** Removes the key and gives its value. */
  take(key: string): Value | undefined {
    const value = this.get(key);
    this.items.delete(key.toLowerCase());
    return value;
  }

  keys(): string[] {
    return this.entries().map(([key]) => key);
  }

  entries(): [string, Value][] {
    return [...this.items.values()];
  }

  copy(): Table {
    return new Table(this.entries(), this.kind);
  }
}
