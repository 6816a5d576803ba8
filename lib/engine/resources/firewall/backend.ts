import type { ReadContext } from '@/lib/engine/resources/builtin';
import type { Clause } from './rules';

/** Mooring's clauses are kept twice: those in force, and those saved for the next boot. */
export const COPIES = ['live', 'saved'] as const;

export type Copy = (typeof COPIES)[number];

export type Ruleset = Record<Copy, Clause[]> & { isLoadedAtBoot: boolean };

export interface FirewallBackend {
  read(context: ReadContext): Promise<Ruleset>;
  write(before: Ruleset, after: Ruleset, context: ReadContext): Promise<void>;
  /** Whether a TCP port is open to a client of which none of Mooring's clauses speaks. */
  isOpenOtherwise(port: number, copy: Copy, context: ReadContext): Promise<boolean>;
  /** Why allowing something may not be enough, if there is a reason. */
  obstacle?(context: ReadContext): Promise<string | undefined>;
}
