import { posix } from 'node:path';

const LONGEST_NAME_BYTES = 255;

const isPlainName = (name: string) =>
  !/^\.{0,2}$|\0/.test(name) && Buffer.byteLength(name) <= LONGEST_NAME_BYTES;

/** Why these paths cannot be laid out inside one folder, if they cannot. */
export function pathsFault(paths: string[]): string | undefined {
  const files = new Set<string>();
  for (const path of paths) {
    if (!path.split(/[/\\]/).every(isPlainName)) {
      return `The asset path "${path}" must be relative, and made of ordinary file names.`;
    }
    if (files.has(path)) return `Two assets have the path "${path}".`;
    files.add(path);
  }
  for (const path of files) {
    for (let folder = posix.dirname(path); folder !== '.'; folder = posix.dirname(folder)) {
      if (files.has(folder)) return `The asset "${folder}" is also used as a folder.`;
    }
  }
  return undefined;
}
