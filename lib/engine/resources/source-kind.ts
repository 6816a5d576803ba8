import { posix, win32 } from 'node:path';

/** The same on every platform, since the server judges sources for hosts of all kinds. */
export function sourceKind(source: string): 'url' | 'host path' | 'asset' {
  if (/^file:\/\//i.test(source)) return 'host path';
  if (/^[a-z][a-z\d+.-]+:\/\//i.test(source)) return 'url';
  return win32.isAbsolute(source) ? 'host path' : 'asset';
}

/** An asset's one spelling: `./files\a/` is `files/a`. */
export function assetPath(source: string): string {
  const path = posix.normalize(source.replaceAll('\\', '/')).replace(/\/$/, '');
  if (path === '..' || path.startsWith('../')) {
    throw new Error(`The asset "${source}" is outside the document's folder.`);
  }
  return path;
}
