import type { ClassicNode } from '@/lib/importers/classic/model';
import type { Location } from '@/lib/importers/classic/result';
import type { Session } from '@/lib/importers/classic/session';

/** `first` comes before `second`, each written `type[title]`. */
export interface Relation {
  at: Location;
  first: string;
  second: string;
  notifies: boolean;
}

/** Turns the relations between DSC resources into `dependsOn` and `notify`, and reports the rest. */
export function applyRelations(node: ClassicNode, relations: Relation[], session: Session): void {
  const byId = new Map(
    node.instances.map((instance) => [instance.ids[0]?.toLowerCase(), instance]),
  );
  for (const { at, first, second, notifies } of relations) {
    const [earlier, later] = [byId.get(first.toLowerCase()), byId.get(second.toLowerCase())];
    if (earlier && later) {
      later.dependsOn.push(first);
      if (notifies) (earlier.notify ??= []).push(second);
    } else if (earlier && /^reboot\[/i.test(second)) {
      node.reboot = true;
    } else if (earlier ?? later) {
      const other = earlier ? second : first;
      session.warn(
        at,
        `${other} is not imported, so its order is not kept. Declare it, and add dependsOn.`,
      );
    }
  }
}
