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
  /** Several only where versions install side by side, as kernels do. */
  find(name: string, context: ReadContext): Promise<InstalledPackage[]>;
  /** The installed package that stands in for a name which no package has. */
  findProvider(name: string, context: ReadContext): Promise<InstalledPackage | undefined>;
  /** The version that an upgrade would bring, if any. `peers` will be asked about next. */
  findUpgrade(name: string, peers: string[], context: ReadContext): Promise<string | undefined>;
  describeFile(file: string, context: ReadContext): Promise<{ name: string; version: string }>;
  isHeld(name: string, context: ReadContext): Promise<boolean>;
  setHeld(name: string, held: boolean, context: ReadContext): Promise<void>;
  /** Installs, upgrades or downgrades them all in one transaction. */
  install(requests: InstallRequest[], options: string[], context: ReadContext): Promise<void>;
  remove(names: string[], purge: boolean, options: string[], context: ReadContext): Promise<void>;
}
