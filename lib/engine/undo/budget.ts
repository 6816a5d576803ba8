import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Limits } from '@/lib/engine/protocol/limits';
import { namesIn, storeIn } from './store';

interface KeptRun {
  folder: string;
  size: number;
  time: number;
}

let lastMeasured = new Map<string, KeptRun>();

function sizeOf(folder: string): number {
  return namesIn(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
}

/**
 * A resident engine would otherwise look at every file of every kept run, for each apply. Saving a
 * step renames a file, so a folder whose time is unchanged has not grown.
 */
function measure(folders: string[]): KeptRun[] {
  const runs = folders.map((folder) => {
    const time = statSync(folder).mtimeMs;
    const known = lastMeasured.get(folder);
    return known?.time === time ? known : { folder, time, size: sizeOf(folder) };
  });
  lastMeasured = new Map(runs.map((run) => [run.folder, run]));
  return runs;
}

/** Keeps the store within its limits by forgetting the oldest runs. */
export class Budget {
  private readonly older: KeptRun[];
  private ownBytes: number;
  private olderBytes: number;

  /** `spared` is a run that is being undone. */
  constructor(
    stateDirectory: string,
    own: string,
    private readonly limits: Limits,
    spared?: string,
  ) {
    const store = storeIn(stateDirectory);
    const folders = namesIn(store).map((name) => join(store, name));
    this.older = measure(folders.filter((folder) => folder !== own && folder !== spared));
    this.older.sort((left, right) => left.time - right.time);
    this.ownBytes = sizeOf(own) + (spared === undefined ? 0 : sizeOf(spared));
    this.olderBytes = this.older.reduce((sum, { size }) => sum + size, 0);
  }

  /** False when this run alone would pass the limit. Nothing is then forgotten for it. */
  reserve(bytes: number): boolean {
    if (this.ownBytes + bytes > this.limits.undoBytes) return false;
    this.ownBytes += bytes;
    this.forgetWhile(() => this.ownBytes + this.olderBytes > this.limits.undoBytes);
    return true;
  }

  /** Called once this run has something to keep. */
  countRun(): void {
    this.forgetWhile(() => this.older.length >= this.limits.undoRuns);
  }

  private forgetWhile(isOver: () => boolean): void {
    while (isOver()) {
      const oldest = this.older.shift();
      if (!oldest) return;
      rmSync(oldest.folder, { recursive: true, force: true });
      this.olderBytes -= oldest.size;
    }
  }
}
