import type { Transaction } from '@/lib/fleet/database/client';
import { FleetError, nameSomeSorted } from '@/lib/fleet/errors';
import type { Environment } from '@/lib/fleet/generated/client';
import type { Closure, EnvironmentRules } from '@/lib/fleet/shapes/rules';
import { closureAt, type Ruled } from './calendar';

type Node = Pick<Environment, 'id' | 'name' | 'parentId' | 'rules'>;

export interface GuardedHost {
  id: number;
  name: string;
  environmentId: number | null;
  guardedBy: number[];
}

/** What every environment's rules say at one moment. A guard is the id of one that has rules. */
export class Guards {
  readonly #environments: Map<number, Node>;
  readonly #closures = new Map<string, Closure | undefined>();

  constructor(
    environments: Node[],
    readonly now: Date,
  ) {
    this.#environments = new Map(environments.map((each) => [each.id, each]));
  }

  /** Those that hold in an environment, the furthest ancestor first. */
  over(environmentId: number | null): number[] {
    const environment = environmentId !== null && this.#environments.get(environmentId);
    if (!environment) return [];
    return [...this.over(environment.parentId), ...(environment.rules ? [environment.id] : [])];
  }

  ruled(guards: number[]): (Ruled & { id: number })[] {
    return guards.flatMap((id) => {
      const { name = '', rules } = this.#environments.get(id) ?? {};
      return rules ? { id, name, rules: rules as EnvironmentRules } : [];
    });
  }

  needsApproval(guards: number[]): boolean {
    return this.ruled(guards).some(({ rules }) => rules.requireApproval);
  }

  closure(guards: number[]): Closure | undefined {
    const key = guards.join();
    if (!this.#closures.has(key)) this.#closures.set(key, closureAt(this.ruled(guards), this.now));
    return this.#closures.get(key);
  }

  /** What stands in the way of changing all of these hosts at once. */
  closureOfAll(hosts: { guardedBy: number[] }[]): Closure | undefined {
    return this.closure([...new Set(hosts.flatMap(({ guardedBy }) => guardedBy))]);
  }

  requireOpen(hosts: { name: string; guardedBy: number[] }[]): void {
    const closed = hosts.filter(({ guardedBy }) => this.closure(guardedBy));
    const closure = this.closureOfAll(closed);
    if (closure) throw new Closed(closure, [...new Set(closed.map(({ name }) => name))]);
  }
}

/** A refusal that time will lift. */
export class Closed extends FleetError {
  constructor(closure: Closure, hostNames: string[]) {
    const message = `${nameSomeSorted(hostNames, 3)} cannot be changed now: ${closure.message}`;
    super('conflict', message, { closed: closure });
  }
}

export async function loadGuards(tx: Transaction, now = new Date()): Promise<Guards> {
  const select = { id: true, name: true, parentId: true, rules: true };
  return new Guards(await tx.environment.findMany({ select }), now);
}

/** Those of these hosts that any rule holds for. */
export function guardedAmong(tx: Transaction, hostIds: number[]): Promise<GuardedHost[]> {
  return tx.$queryRaw<GuardedHost[]>`
    SELECT id, name, "environmentId", "guardedBy" FROM "Host"
    WHERE id = ANY(${hostIds}) AND "guardedBy" <> '{}' ORDER BY name`;
}
