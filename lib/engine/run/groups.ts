import { describeInstance } from '@/lib/engine/document/plan';
import { ASSERTION, GROUP, INCLUDE } from '@/lib/engine/resources/dsc/definitions';
import { findDefinition } from '@/lib/engine/schema/catalog';
import type { Ending } from './perform';
import type { GroupRole, Outcome } from './types';

/** A type from the host may turn out to import a document, so it counts too. */
export function mayHaveChildren(type: string): boolean {
  const definition = findDefinition(type);
  return !definition || [GROUP, ASSERTION, INCLUDE].includes(definition.type);
}

export function hasChanged({ report, group }: Pick<Outcome, 'report' | 'group'>): boolean {
  return group ? group.children.some(hasChanged) : (report?.changes.length ?? 0) > 0;
}

/** Every outcome, each group before its children. */
export function flatten(outcomes: Outcome[]): Outcome[] {
  return outcomes.flatMap((outcome) => [outcome, ...flatten(outcome.group?.children ?? [])]);
}

function assertionFault(children: Outcome[]): string {
  const faults = flatten(children).flatMap(({ ref, status, report, group }) => {
    if (group || (status !== 'drifted' && status !== 'failed')) return [];
    const properties = report?.differences.map(({ property }) => property).join(', ');
    return `${describeInstance(ref)} ${status === 'failed' ? 'failed' : `differs in ${properties}`}`;
  });
  return `The assertion does not hold: ${faults.join('; ')}.`;
}

export function groupEnding(role: GroupRole, children: Outcome[]): Ending {
  const group = { role, children };
  const worst = (['failed', 'skipped', 'drifted', 'changed'] as const).find((status) =>
    children.some((child) => child.status === status),
  );
  if (role === 'assertion' && (worst === 'failed' || worst === 'drifted')) {
    return { status: 'failed', error: assertionFault(children), notes: [], group };
  }
  return { status: worst ?? 'compliant', notes: [], group };
}
