import { settled } from '@/lib/importers/classic/powershell/runtime/convert';
import { concat, partsOf, type Text } from '@/lib/importers/classic/values/deferred';

const literalsOf = (text: Text) => partsOf(text).filter((part) => typeof part === 'string');

function mapPart(text: Text, position: 0 | -1, change: (part: string) => string): Text {
  const parts = partsOf(text);
  const part = parts.at(position);
  return concat(typeof part === 'string' ? parts.with(position, change(part)) : parts);
}

/** With a backslash, unless the first part is plainly a path on a Unix host. */
export function joinPath(parent: Text, child: Text): Text {
  const [start] = partsOf(parent);
  const isUnix = typeof start === 'string' && start.startsWith('/');
  return concat([
    mapPart(parent, -1, (part) => part.replace(/[\\/]$/, '')),
    isUnix ? '/' : '\\',
    mapPart(child, 0, (part) => part.replace(/^[\\/]/, '')),
  ]);
}

export function splitPath(path: Text): { parent: Text; leaf: string } {
  const trimmed = mapPart(path, -1, (part) => part.replace(/(?<=[^:])[\\/]$/, ''));
  const last = literalsOf(trimmed).at(-1) ?? '';
  if (partsOf(trimmed).at(-1) !== last || !/[\\/]/.test(last)) settled(trimmed);
  const cut = Math.max(last.lastIndexOf('\\'), last.lastIndexOf('/'));
  const isRoot = typeof trimmed === 'string' && /^(\w:)?$/.test(last.slice(0, cut));
  const parent = mapPart(trimmed, -1, (part) => part.slice(0, isRoot ? cut + 1 : Math.max(cut, 0)));
  return { parent, leaf: last.slice(cut + 1) };
}
