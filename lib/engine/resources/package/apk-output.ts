import type { InstalledPackage } from './manager';

export function parseApkDatabase(text: string): (InstalledPackage & { provides: string[] })[] {
  return text.split('\n\n').flatMap((record) => {
    const name = /^P:(.+)/m.exec(record)?.[1];
    if (name === undefined) return [];
    const provides = /^p:(.+)/m.exec(record)?.[1]?.split(' ') ?? [];
    return {
      name,
      version: /^V:(.+)/m.exec(record)?.[1] ?? '',
      // Flags for files or scripts that failed.
      condition: /^f:.*[fs]/m.test(record) ? 'broken' : 'installed',
      provides: provides.map((provided) => provided.replace(/=.*/, '')),
    };
  });
}

/** The versions in `apk policy`, newest first. */
export function parseApkPolicy(output: string): string[] {
  return Array.from(output.matchAll(/^ {2}(\S+):$/gm), ([, version = '']) => version).reverse();
}

/** From lines of `apk version`, such as `musl-1.2.4-r1  < 1.2.4-r2`. */
export function parseApkUpgrades(output: string): Map<string, string> {
  const lines = output.matchAll(/^(\S+?)-\d[^\s-]*(?:-r\d+)?\s*< (\S+)/gm);
  return new Map(Array.from(lines, ([, name = '', version = '']) => [name, version]));
}

/** The names in /etc/apk/world that are tied to a version. A file's checksum, `><`, is no hold. */
export function parseApkHolds(world: string): string[] {
  return Array.from(world.matchAll(/^([^\s@<>=~]+)(?:@[\w-]+)?[<=~]/gm), ([, name = '']) => name);
}
