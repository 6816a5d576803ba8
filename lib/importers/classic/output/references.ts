import { didYouMean } from '@/lib/engine/text/suggest';
import type { TypedInstance } from '@/lib/importers/classic/mapping/map-instance';
import type { ClassicInstance } from '@/lib/importers/classic/model';
import type { Session } from '@/lib/importers/classic/session';
import { concat, Deferred, labelOf, type Text } from '@/lib/importers/classic/values/deferred';

const NOTIFIABLE = /^Mooring\/(Service|Script|Process)$/;

/** An instance with the type and the name that it has in the document. */
export interface Placed extends TypedInstance {
  classic: ClassicInstance;
  name: Text;
}

/** Two classic types can become one built-in, within which names must differ. */
export function withDistinctNames(instances: Placed[], session: Session): Placed[] {
  const counts = new Map<string, number>();
  const ids = new Map<string, ClassicInstance>();
  return instances.map((instance) => {
    const { classic, type } = instance;
    const [id = ''] = classic.ids;
    const earlier = ids.get(id.toLowerCase());
    ids.set(id.toLowerCase(), classic);
    if (id && earlier && !(earlier.condition && classic.condition)) {
      session.error(
        classic.at,
        `${id} is declared twice for one node. Give each a name of its own.`,
      );
    }
    let name: Text = instance.name;
    const keyOf = () => `${type}/${labelOf(name)}`.toLowerCase();
    const first = keyOf();
    while (counts.has(keyOf())) {
      counts.set(first, (counts.get(first) ?? 1) + 1);
      name = concat([instance.name, ` (${counts.get(first)})`]);
    }
    counts.set(keyOf(), 1);
    return { ...instance, name };
  });
}

/** Resolves what instances call each other in the source to `resourceId()` expressions. */
export class References {
  private readonly byId = new Map<string, Placed[]>();
  /** Each compares an id with all the others. */
  private suggestionsLeft = 5;

  constructor(
    private readonly instances: Placed[],
    private readonly session: Session,
  ) {
    for (const instance of instances) {
      for (const id of instance.classic.ids) {
        const named = this.byId.get(id.toLowerCase()) ?? [];
        named.push(instance);
        this.byId.set(id.toLowerCase(), named);
      }
    }
  }

  resolve(from: Placed, ids: string[]): Deferred[] {
    const targets = new Set(ids.flatMap((id) => this.find(from, id)));
    this.session.budget.spend(targets.size);
    return [...targets].map(({ type, name }) => new Deferred('string', 'resourceId', [type, name]));
  }

  /** Towards what cannot be restarted or rerun, only the order is kept. */
  resolveNotified(from: Placed): Deferred[] {
    const ids = (from.classic.notify ?? []).filter((id) => {
      const deaf = this.named(id).find(({ type }) => !NOTIFIABLE.test(type));
      if (!deaf) return true;
      const message = `${labelOf(deaf.name)} runs after ${labelOf(from.name)}, but is not notified`;
      this.session.warn(
        from.classic.at,
        `${message}: only a built-in service, script or process can be.`,
      );
      return false;
    });
    return this.resolve(from, ids);
  }

  /** An instance that waits for itself, through any number of others, would never run. */
  reportCycle(): void {
    const edges = (instance: Placed) => instance.classic.dependsOn.flatMap((id) => this.named(id));
    const waiting = new Map(this.instances.map((instance) => [instance, new Set(edges(instance))]));
    const dependents = new Map<Placed, Placed[]>(this.instances.map((instance) => [instance, []]));
    for (const [instance, needs] of waiting)
      for (const need of needs) dependents.get(need)?.push(instance);
    const ready = this.instances.filter((instance) => waiting.get(instance)?.size === 0);
    for (const instance of ready) {
      waiting.delete(instance);
      for (const dependent of dependents.get(instance) ?? []) {
        const needs = waiting.get(dependent);
        if (needs?.delete(instance) && needs.size === 0) ready.push(dependent);
      }
    }
    const [stuck] = waiting.keys();
    if (!stuck) return;
    const message = `${labelOf(stuck.name)} waits for instances that depend on each other in a circle.`;
    this.session.error(stuck.classic.at, `${message} Remove one of their dependencies.`);
  }

  private named(id: string): Placed[] {
    return this.byId.get(id.toLowerCase()) ?? [];
  }

  private find({ classic, name }: Placed, id: string): Placed[] {
    const found = this.named(id);
    const subject = `${labelOf(name)} depends on ${id}`;
    if (found.length === 0) {
      const ids =
        this.suggestionsLeft-- > 0 ? this.instances.flatMap(({ classic }) => classic.ids) : [];
      const remedy = didYouMean(id, ids) || ' Declare it, or remove the dependency.';
      this.session.error(classic.at, `${subject}, which this node does not have.${remedy}`);
    }
    // Within one round of a loop, or of another over the same list, the index is the same.
    const isSameRound = ({ copy }: ClassicInstance) =>
      copy === classic.copy || (copy?.name === classic.copy?.name && id.includes('copyIndex()'));
    const looped = found.find((target) => target.classic.copy && !isSameRound(target.classic));
    if (!looped) return found;
    const list = looped.classic.copy?.name;
    this.session.error(
      classic.at,
      `${subject}, which is repeated for each of ${list}. Give that with --param ${list}=A,B.`,
    );
    return [];
  }
}
