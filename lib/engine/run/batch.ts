import type { PlannedInstance } from '@/lib/engine/document/plan';
import type { InstanceRef } from '@/lib/engine/protocol/messages';
import { loadProvider } from '@/lib/engine/resources/providers';
import { findDefinition, isMooringType } from '@/lib/engine/schema/catalog';
import { makeChanges, type PlannedChange } from './change';

interface Member {
  change: PlannedChange;
  resolve(): void;
  reject(error: unknown): void;
}

/** The instance at `index`, and those right after it that could be changed in one go with it. */
export async function neighboursAt(
  instances: PlannedInstance[],
  index: number,
  mayJoin: (instance: PlannedInstance) => boolean,
): Promise<PlannedInstance[]> {
  const first = instances[index];
  if (!first) return [];
  const definition = findDefinition(first.type);
  const together = [first];
  const isAkin = (next: PlannedInstance | undefined): next is PlannedInstance =>
    next !== undefined && findDefinition(next.type) === definition && mayJoin(next);
  if (!definition || !isMooringType(definition.type) || !mayJoin(first)) return together;
  const runsHere = definition.platforms.some((platform) => platform === process.platform);
  if (!runsHere || !isAkin(instances[index + 1])) return together;
  if (!(await loadProvider(definition.type)).changeAll) return together;

  for (let next = instances[index + 1]; isAkin(next); next = instances[index + together.length]) {
    if (next.dependencies.some((dependency) => together.includes(dependency))) break;
    together.push(next);
  }
  return together;
}

function groupsOf(members: Member[]): [Member, ...Member[]][] {
  const groups: [Member, ...Member[]][] = [];
  let lastKey: string | undefined;
  for (const member of members) {
    const { provider, request } = member.change;
    let key: string | undefined;
    try {
      key = provider.batchKey?.(request);
    } catch {
      // Changed alone, it will meet the same fault and report it.
    }
    if (key !== undefined && key === lastKey) groups.at(-1)?.push(member);
    else groups.push([member]);
    lastKey = key;
  }
  return groups;
}

async function changeGroup([first, ...others]: [Member, ...Member[]]): Promise<void> {
  const members = [first, ...others];
  try {
    await makeChanges([first.change, ...others.map(({ change }) => change)]);
    return members.forEach((member) => member.resolve());
  } catch (error) {
    if (others.length === 0) return first.reject(error);
  }
  // One bad name must not fail its neighbours.
  for (const { change, resolve, reject } of members) {
    await change
      .again()
      .then((left) => left && makeChanges([left]))
      .then(resolve, reject);
  }
}

/** Holds back the changes of neighbouring instances until each has read the host. */
export class Batch {
  /** By instance name, in the document's order. Undefined until the instance has a change. */
  private readonly members = new Map<string, Member | undefined>();
  private readonly awaited: Set<string>;

  constructor(refs: InstanceRef[]) {
    for (const { name } of refs) this.members.set(name, undefined);
    this.awaited = new Set(this.members.keys());
  }

  /** Resolves when the change has been made. */
  join(change: PlannedChange): Promise<void> {
    return new Promise((resolve, reject) => {
      this.members.set(change.task.ref.name, { change, resolve, reject });
      this.leave(change.task.ref);
    });
  }

  /** Says that the instance has ended, so that the others do not wait for it. */
  leave({ name }: InstanceRef): void {
    if (this.awaited.delete(name) && this.awaited.size === 0) void this.changeAll();
  }

  private async changeAll(): Promise<void> {
    const joined = [...this.members.values()].filter((member) => member !== undefined);
    for (const group of groupsOf(joined)) await changeGroup(group);
  }
}
