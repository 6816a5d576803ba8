import type { InstanceRef } from '@/lib/engine/protocol/messages';
import type { Transaction } from '@/lib/fleet/database/client';
import { activeWaivers } from '@/lib/fleet/drift/waivers';
import type { Filter, Plan, PlanItem } from '@/lib/fleet/runs/plan';
import { driftId } from '@/lib/fleet/state/drift-rows';
import { loadSnapshots, resourceKey, type ResourceState } from '@/lib/fleet/state/readings';

const keyOf = ({ type = '', name, parents = [] }: Filter) => resourceKey({ type, name, parents });

/** Whether a preview showed every difference that is known now, other than the waived ones. */
async function showedEverything(tx: Transaction, hostId: number, item: PlanItem) {
  const { configurationId, inputs, only } = item;
  if (!inputs || !only) return false;
  const binding = await tx.binding.findFirst({ where: { hostId, configurationId } });
  if (!binding || binding.runError || binding.checkedInputs !== inputs) return false;

  const shown = new Map(only.map((filter) => [keyOf(filter), filter]));
  const waived = new Set((await activeWaivers(tx, binding)).map(({ id }) => id));
  const isKnown = (resource: InstanceRef, property: string) =>
    shown.get(keyOf(resource))?.properties?.includes(property) ||
    waived.has(driftId(binding, resource, property));
  const holdsNoSurprise = (state: ResourceState) => {
    const filter = shown.get(keyOf(state));
    if (filter && !filter.properties) return true;
    if (state.status === 'failed' || state.status === 'skipped') return false;
    return state.differences.every(({ property }) => isKnown(state, property));
  };
  return (await loadSnapshots(tx, [binding.snapshot]))(binding.snapshot).every(holdsNoSurprise);
}

/**
 * One change can undo what was in order: a package brings a file that is declared absent. Where
 * nothing differs but what a person confirmed, the whole document can run, and mends that too.
 * `check` reads the host again, so that drift which came after the preview is not swept up.
 */
export async function widenConfirmed(
  tx: Transaction,
  hostId: number,
  plan: Plan,
  check: () => Promise<void>,
): Promise<Plan> {
  if (!plan?.some(({ inputs }) => inputs)) return plan;
  await check();
  const widened: PlanItem[] = [];
  for (const item of plan) {
    widened.push((await showedEverything(tx, hostId, item)) ? { ...item, only: undefined } : item);
  }
  return widened;
}
