export const LATEST = 'latest';

/** `1.22.1`, `1.22.1-9` and `1.22.*` all match `1:1.22.1-9`; `1.22` and `1.2*-9` do not. */
export function matchesVersion(wanted: string, version: string): boolean {
  const withEpoch = /^\d+:/.test(version) ? version : `0:${version}`;
  const comparable = /^\d+:/.test(wanted) ? withEpoch : version.replace(/^\d+:/, '');
  if (wanted.endsWith('*')) return comparable.startsWith(wanted.slice(0, -1));
  return comparable === wanted || comparable.replace(/-[^-]*$/, '') === wanted;
}

/** The first of `available` that matches, so they should come newest first. */
export function chooseVersion(name: string, wanted: string, available: string[]): string {
  const chosen = available.find((version) => matchesVersion(wanted, version));
  if (chosen !== undefined) return chosen;
  const offered = [...new Set(available)].slice(0, 10).join(', ');
  throw new Error(
    offered
      ? `No repository has version ${wanted} of ${name}. They have ${offered}.`
      : `No repository has a package "${name}".`,
  );
}
