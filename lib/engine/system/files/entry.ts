import {
  closeSync,
  constants,
  fstatSync,
  lstatSync,
  openSync,
  readlinkSync,
  type Stats,
} from 'node:fs';
import { join } from 'node:path';
import type { Folder } from './folder';
import { mayBePlantedHardLink } from './trust';

export type EntryKind = 'file' | 'folder' | 'link' | 'special file';

export function kindOf(stats: Stats): EntryKind {
  if (stats.isFile()) return 'file';
  if (stats.isDirectory()) return 'folder';
  return stats.isSymbolicLink() ? 'link' : 'special file';
}

/** A name in an open folder, and what was there when it was looked up. */
export class Entry {
  readonly stats: Stats | undefined;

  constructor(
    readonly folder: Folder,
    readonly name: string,
  ) {
    this.stats = lstatSync(this.address, { throwIfNoEntry: false });
  }

  get address(): string {
    return this.folder.addressOf(this.name);
  }

  get path(): string {
    return join(this.folder.path, this.name);
  }

  get kind(): EntryKind | undefined {
    return this.stats && kindOf(this.stats);
  }

  again(): Entry {
    return new Entry(this.folder, this.name);
  }

  /** Fails if something is here and it is of none of these kinds. */
  expect(...kinds: [EntryKind, ...EntryKind[]]): void {
    if (this.kind && !kinds.includes(this.kind)) {
      throw new Error(`${this.path} is a ${this.kind}, not a ${kinds[0]}.`);
    }
  }

  /** Fails if the entry was replaced or written since it was looked up. */
  expectUnchanged(): void {
    const [before, now] = [this.stats, this.again().stats];
    const fields = ['ino', 'size', 'ctimeMs'] as const;
    if (fields.some((field) => before?.[field] !== now?.[field])) throw this.changedMeanwhile();
  }

  linkTarget(): string {
    const target = readlinkSync(this.address);
    this.expectUnchanged();
    return target;
  }

  /** Opens the very file or folder that was looked up. The caller closes the descriptor. */
  open(flags: number = constants.O_RDONLY): number {
    // O_NONBLOCK, because opening a FIFO that took the file's place would never return.
    const descriptor = openSync(this.address, flags | constants.O_NOFOLLOW | constants.O_NONBLOCK);
    try {
      const opened = fstatSync(descriptor);
      if (opened.ino !== this.stats?.ino || kindOf(opened) !== this.kind) {
        throw this.changedMeanwhile();
      }
      if (mayBePlantedHardLink(opened, this.folder.stats)) {
        throw new Error(`${this.path} is a hard link in a folder that another user can write.`);
      }
      return descriptor;
    } catch (error) {
      closeSync(descriptor);
      throw error;
    }
  }

  async opened<Result>(
    use: (descriptor: number) => Result | Promise<Result>,
    flags?: number,
  ): Promise<Result> {
    const descriptor = this.open(flags);
    try {
      return await use(descriptor);
    } finally {
      closeSync(descriptor);
    }
  }

  /** Runs `use` inside this entry, which is a folder. */
  async inside<Result>(use: (folder: Folder) => Result | Promise<Result>): Promise<Result> {
    const folder = this.folder.openChild(this.name);
    try {
      return await use(folder);
    } finally {
      folder.close();
    }
  }

  private changedMeanwhile(): Error {
    return new Error(`Another program changed ${this.path} while it was being worked on.`);
  }
}
