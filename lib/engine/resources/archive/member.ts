/** One entry of an archive, whatever its format. */
export interface Member {
  name: string;
  kind: 'file' | 'folder' | 'link' | 'hard link' | 'special file';
  /** Undefined where the archive was made on a system without modes. */
  mode?: number;
  /** For a link or a hard link. */
  target?: string;
  /** Can be read once, and only until the next member is asked for. */
  content: AsyncIterable<Uint8Array>;
}
