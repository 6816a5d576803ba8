import type { ReadContext } from '@/lib/engine/resources/builtin';

export interface InstalledPackage {
  name: string;
  version: string;
  /** `broken` is half installed; `leftovers` is removed but for its configuration files. */
  condition: 'installed' | 'broken' | 'leftovers';
}

export interface InstallRequest {
  name: string;
  /** As declared: exact, a prefix, `latest`, or undefined for any. */
  version?: string;
  /** A package file on this host. */
  file?: string;
}

export interface PackageManager {
  list(context: ReadContext): Promise<InstalledPackage[]>;
  /** Several only where versions install side by side, as kernels do. */
  find(name: string, context: ReadContext): Promise<InstalledPackage[]>;
  /** The name of the installed package that stands in for a name which no package has. */
  findProvider(name: string, context: ReadContext): Promise<string | undefined>;
  /** The version that an upgrade would bring, if any. `peers` will be asked about next. */
  findUpgrade(name: string, peers: string[], context: ReadContext): Promise<string | undefined>;
  describeFile(file: string, context: ReadContext): Promise<{ name: string; version: string }>;
  heldNames(context: ReadContext): Promise<string[]>;
  setHeld(name: string, held: boolean, context: ReadContext): Promise<void>;
  /** Installs, upgrades or downgrades them all in one transaction. */
  install(requests: InstallRequest[], options: string[], context: ReadContext): Promise<void>;
  /** Removes them and whatever needs them. */
  remove(names: string[], purge: boolean, options: string[], context: ReadContext): Promise<void>;
  /** Removes just these, and fails if another package needs one. */
  removeOnly(packages: InstalledPackage[], context: ReadContext): Promise<void>;
}

export async function isHeld(manager: PackageManager, name: string, context: ReadContext) {
  const [found] = await manager.find(name, context);
  return found !== undefined && (await manager.heldNames(context)).includes(found.name);
}

/** For a read in the middle of a change, when what was shared is out of date. */
export function unshared(context: ReadContext): ReadContext {
  return { ...context, shared: (_key, read) => read() };
}
