import { posix } from 'node:path';
import { limitVariable } from '@/lib/engine/protocol/limits';
import { detectText, normaliseText } from '@/lib/engine/text/decode';
import { messageOf } from '@/lib/engine/text/errors';
import type { Budget } from './budget';
import { FileError } from './errors';
import { wildcardSource } from './patterns';

export interface SourceFile {
  name: string;
  bytes: Uint8Array;
}

export interface GivenFiles {
  /** What to import, with any files that the scripts among them read. */
  files: SourceFile[];
  /** Configuration data for every script, in place of what the script names. */
  data?: SourceFile;
  /** Files that scripts may read, and that are otherwise left alone. */
  companions?: SourceFile[];
}

const withSlashes = (path: string) => path.replaceAll('\\', '/');

export const baseName = (path: string) => posix.basename(withSlashes(path));

/** `web.meta.mof` and `web.v3.winget` are both `web`; a host name keeps its dots. */
export const stemOf = (path: string) =>
  baseName(path).replace(/(\.(meta|schema|v3|dsc|config))?\.\w+$/i, '');

/** Whether a file's name fits one of the `wantedFiles` of an import, as Windows would have it. */
export function fitsWanted(wanted: string, name: string): boolean {
  const source = wildcardSource(wanted.replace(/[`[]/g, '`$&'), '[^/]');
  return new RegExp(source, 'i').test(posix.normalize(withSlashes(name)));
}

/** The only files that an import can see. */
export class SourceFiles {
  /** Those that a script has read, and that are therefore not imported by themselves. */
  readonly consumed = new Set<SourceFile>();
  readonly wanted = new Set<string>();
  /** The files that are in some legacy code page, with the first line on which that matters. */
  readonly guessed = new Map<string, number>();

  readonly all: SourceFile[];

  constructor(
    readonly given: GivenFiles,
    private readonly budget: Budget,
  ) {
    const { files, data, companions = [] } = given;
    this.all = [...files, ...(data ? [data] : []), ...companions];
  }

  text({ name, bytes }: SourceFile): string {
    const { documentBytes } = this.budget.limits;
    if (bytes.length > documentBytes) {
      const limit = `${documentBytes} bytes (${limitVariable('documentBytes')})`;
      throw new FileError(`The file is larger than the limit of ${limit}.`, 1);
    }
    try {
      const detected = detectText(bytes);
      const text = normaliseText(detected.text);
      if (detected.encoding === 'windows-1252') {
        this.guessed.set(name, text.slice(0, text.search(/[^\0-\x7f]/)).split('\n').length);
      }
      return text;
    } catch (error) {
      throw new FileError(messageOf(error), 1);
    }
  }

  /**
   * The files that `path` means in the script `from`. A path of the author's machine, or one into a
   * folder that a browser has flattened, finds the given file of the same name.
   */
  find(path: string, from: string): SourceFile[] {
    const folder = posix.dirname(withSlashes(from));
    const relative = posix.normalize(withSlashes(path));
    const isInside = !/^(\/|\.\.(\/|$)|[a-z]+:)/i.test(relative);
    const places = [...(isInside ? [relative] : []), baseName(relative)];
    const patterns = places.map((place) => posix.join(folder, place));
    const { data } = this.given;
    const fits = (pattern: string, name: string) =>
      this.budget.matching(() => fitsWanted(pattern, name));
    if (data && fits(baseName(relative), baseName(data.name))) return [data];
    for (const pattern of patterns) {
      const found = this.all.filter(({ name }) => fits(pattern, name));
      if (found.length > 0) return found;
    }
    for (const pattern of patterns) this.wanted.add(pattern);
    return [];
  }
}
