import { createHash, randomUUID, type Hash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import type { ContentRequest, StagedFile } from '@/lib/engine/protocol/messages';

interface Upload {
  path: string;
  hash: Hash;
  size: number;
}

export const sizeOf = (path: string) => fs.lstatSync(path, { throwIfNoEntry: false })?.size;

/** Files named by their SHA-256. A name appears only once its content has been checked. */
export class ContentStore {
  private readonly uploads = new Map<string, Upload>();

  constructor(readonly folder: string) {}

  has(file: StagedFile): boolean {
    return [true, false].some((executable) => this.holds({ ...file, executable }));
  }

  /** Puts the content at `destination` without using more disk, where the file system allows. */
  place(file: StagedFile, destination: string): void {
    const source = this.pathOf(file);
    // Links share their mode, so content that is wanted with both modes is kept twice.
    if (!this.holds(file)) {
      const copy = this.newPartial();
      fs.copyFileSync(this.pathOf({ ...file, executable: !file.executable }), copy);
      this.keep(copy, file);
    }
    try {
      fs.linkSync(source, destination);
    } catch {
      fs.copyFileSync(source, destination, fs.constants.COPYFILE_EXCL);
    }
  }

  /** Synchronous, so that pieces are written in the order in which they arrive. */
  receive(piece: Omit<ContentRequest, 'kind' | 'id'>): void {
    const { sha256, offset } = piece;
    if (offset === 0) {
      this.abandon(sha256);
      this.uploads.set(sha256, { path: this.newPartial(), hash: createHash('sha256'), size: 0 });
    }
    try {
      const upload = this.uploads.get(sha256);
      if (upload?.size !== offset) throw new Error('A piece of it is missing.');
      const data = Buffer.from(piece.data, 'base64');
      fs.appendFileSync(upload.path, data, { mode: 0o600 });
      upload.hash.update(data);
      upload.size += data.length;
      if (!piece.last) return;
      if (upload.hash.digest('hex') !== sha256) throw new Error('It does not match its checksum.');
      this.keep(upload.path, piece);
      this.uploads.delete(sha256);
    } catch (error) {
      this.abandon(sha256);
      throw error;
    }
  }

  private holds(file: StagedFile): boolean {
    return sizeOf(this.pathOf(file)) === file.size;
  }

  private pathOf({ sha256, executable }: Pick<StagedFile, 'sha256' | 'executable'>): string {
    if (!/^[0-9a-f]{64}$/.test(sha256)) throw new Error(`"${sha256}" is not a SHA-256 checksum.`);
    return join(this.folder, executable ? `${sha256}.x` : sha256);
  }

  private newPartial(): string {
    fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    return join(this.folder, `partial-${randomUUID()}`);
  }

  private keep(partial: string, file: Pick<StagedFile, 'sha256' | 'executable'>): void {
    // The usual modes, for resources that copy them. The folders above keep others out.
    fs.chmodSync(partial, file.executable ? 0o755 : 0o644);
    fs.renameSync(partial, this.pathOf(file));
  }

  private abandon(sha256: string): void {
    const upload = this.uploads.get(sha256);
    if (upload) fs.rmSync(upload.path, { force: true });
    this.uploads.delete(sha256);
  }
}
