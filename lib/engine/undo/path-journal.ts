import { appendFileSync, closeSync, fstatSync, ftruncateSync, openSync } from 'node:fs';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { chunksOf } from '@/lib/engine/system/files/content';
import type { Entry } from '@/lib/engine/system/files/entry';
import { withExisting } from '@/lib/engine/system/files/locate';
import { sameJson } from '@/lib/engine/json/values';
import type { Budget } from './budget';
import { stateOf } from './path-state';
import type { KeptPath } from './store';

type Context = Pick<ReadContext, 'signal' | 'limits' | 'root'>;

/** Writes down each path of one step before it is touched. */
export class PathJournal {
  private readonly paths = new Map<string, KeptPath>();
  /** Those for which the content matters, and not just the access. */
  private readonly whole = new Set<string>();

  constructor(
    private readonly base: string,
    private readonly budget: Budget,
  ) {}

  get hasChanges(): boolean {
    return [...this.paths.values()].some(({ before, after }) => !after || !sameJson(before, after));
  }

  /** The files whose old content there was no room for. */
  get lost(): string[] {
    const isLost = ({ path, before, data }: KeptPath) =>
      before.kind === 'file' && this.whole.has(path) && !data;
    return [...this.paths.values()].filter(isLost).map(({ path }) => path);
  }

  async keep(entry: Entry, what: 'everything' | 'access', context: Context): Promise<void> {
    const { path } = entry;
    const known = this.paths.get(path);
    const isWhole = what === 'everything';
    if (this.whole.has(path) || (known && !isWhole)) return;
    if (isWhole) this.whole.add(path);
    const kept: KeptPath = {
      path,
      before: { ...(await stateOf(entry, isWhole, context)), ...known?.before },
    };
    if (isWhole && entry.kind === 'file') kept.data = await this.copy(entry, context);
    this.paths.set(path, kept);
    this.append([kept]);
  }

  /** Notes what the change left, to tell later whether anything has changed again. */
  async conclude(context: ReadContext): Promise<void> {
    for (const kept of this.paths.values()) {
      kept.after = await withExisting(kept.path, context, { literal: true }, (entry) =>
        stateOf(entry, this.whole.has(kept.path), context),
      );
    }
    this.append([...this.paths.values()].map(({ path, after }) => ({ path, after })));
  }

  private append(records: Partial<KeptPath>[]): void {
    const text = records.map((record) => `${JSON.stringify(record)}\n`).join('');
    if (!this.budget.reserve(text.length)) throw new Error('the undo store is full');
    if (text) appendFileSync(`${this.base}.paths`, text, { mode: 0o600 });
  }

  private async copy(file: Entry, { signal, limits }: Context): Promise<KeptPath['data']> {
    const size = file.stats?.size ?? 0;
    // One file may not push out every earlier run, nor leave no room for the records.
    if (size > limits.undoBytes / 2 || !this.budget.reserve(size)) return undefined;
    const data = openSync(`${this.base}.data`, 'a', 0o600);
    const offset = fstatSync(data).size;
    try {
      await file.opened(async (descriptor) => {
        for await (const chunk of chunksOf(descriptor, signal, { size }))
          appendFileSync(data, chunk);
      });
      return { offset, size };
    } catch (error) {
      ftruncateSync(data, offset);
      throw error;
    } finally {
      closeSync(data);
    }
  }
}
