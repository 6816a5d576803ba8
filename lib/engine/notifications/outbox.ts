import {
  inheritOptions,
  type InstanceOptions,
  instanceOptions,
} from '@/lib/engine/document/instance-options';
import type { PlannedInstance } from '@/lib/engine/document/plan';
import type { JsonObject } from '@/lib/engine/json/values';
import type { InstanceRef } from '@/lib/engine/protocol/messages';
import { hasChanged } from '@/lib/engine/run/groups';
import { knownProperties } from '@/lib/engine/run/instance-inputs';
import type { Ending } from '@/lib/engine/run/perform';
import { findDefinition, withTextAsTyped } from '@/lib/engine/schema/catalog';
import { toJson } from '@/lib/engine/values/convert';
import { holdsSecure } from '@/lib/engine/values/measure';
import type { PendingNotice, PendingNotices } from './pending';
import type { Notice } from './plan';

/** What an undo needs in order to send a notification again, without the document. */
export interface KeptNotice extends Notice<InstanceRef> {
  /** Absent where they hold a secret, which is never stored on the host. */
  properties?: JsonObject;
  timeoutSeconds?: number;
}

function keepable(
  target: PlannedInstance,
  inherited: InstanceOptions | undefined,
): Pick<KeptNotice, 'properties' | 'timeoutSeconds'> {
  const [properties] = knownProperties([target]);
  const definition = findDefinition(target.type);
  try {
    const { sensitive, timeoutSeconds } = inheritOptions(instanceOptions(target), inherited);
    if (!properties || !definition || sensitive || holdsSecure(properties)) return {};
    return { properties: toJson(withTextAsTyped(definition, properties)), timeoutSeconds };
  } catch {
    // The target reports its own fault when its turn comes.
    return {};
  }
}

/** The notifications of one instance. They are posted before it changes, so a crash loses none. */
export class Outbox {
  private posted: PendingNotice[] | undefined;

  constructor(
    private readonly instance: PlannedInstance,
    private readonly refOf: (instance: PlannedInstance) => InstanceRef,
    private readonly pending: PendingNotices,
    private readonly around: { outbox?: Outbox; inherited?: InstanceOptions },
  ) {}

  post(): void {
    const { name: from, notifies } = this.instance;
    this.around.outbox?.post();
    this.posted ??= this.pending.add(
      notifies.map(({ target, action }) => ({ target: this.refOf(target), action, from })),
    );
  }

  /** Takes them back if it turned out to change nothing. A preview posts them here. */
  close(ending: Ending): void {
    if (this.instance.notifies.length === 0) return;
    const isUnknown = !ending.report && !ending.group;
    if (hasChanged(ending)) this.post();
    else if (!isUnknown) this.pending.remove(this.posted ?? []);
  }

  /** Those that it sends, those that they set off in turn, and those of the groups around it. */
  keptNotices(): KeptNotice[] {
    const notices = new Set(this.instance.notifies);
    for (const { target } of notices) target.notifies.forEach((next) => notices.add(next));
    const own = [...notices].map(({ target, action }) => ({
      target: this.refOf(target),
      action,
      ...keepable(target, this.around.inherited),
    }));
    return [...own, ...(this.around.outbox?.keptNotices() ?? [])];
  }
}
