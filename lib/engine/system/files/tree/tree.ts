import { posix } from 'node:path';
import { sha256 } from '@/lib/engine/system/files/content';

export interface TreeFile {
  kind: 'file';
  size: number;
  sha256: string;
  /** For a new copy. */
  mode: number;
  /** Which member of an archive holds the bytes. */
  member?: number;
}

export type TreeItem =
  TreeFile | { kind: 'folder'; mode?: number } | { kind: 'link'; target: string };

/** What a folder should hold, by relative path with `/`. Every item's parent is an item too. */
export type Tree = Map<string, TreeItem>;

export function parentOf(name: string): string {
  const parent = posix.dirname(name);
  return parent === '.' ? '' : parent;
}

export function childOf(parent: string, name: string): string {
  return parent === '' ? name : `${parent}/${name}`;
}

/** Stands for the whole tree among the declared values, so that a new source shows as a change. */
export function digestOfTree(tree: Tree): string {
  const lines = [...tree].map(([name, item]) => {
    const detail = item.kind === 'file' ? item.sha256 : item.kind === 'link' && item.target;
    return JSON.stringify([name, item.kind, detail]);
  });
  return `sha256:${sha256(lines.sort().join('\n'))}`;
}
