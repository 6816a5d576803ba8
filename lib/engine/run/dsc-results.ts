import { DOCUMENT_SCHEMA_URL } from '@/lib/engine/document/types';
import { memberOf, type Value, type ValueObject } from '@/lib/engine/values/value';
import type { Outcome, Report, RunOperation } from './types';

/** `before` is a get of the state before a set, which a group's `beforeState` is made of. */
type View = RunOperation | 'before';

export function isoDuration(milliseconds: number): string {
  return `PT${Number((milliseconds / 1000).toFixed(6))}S`;
}

function leafResult(report: Report, view: View): Value {
  const { desiredState, before, state, names, differences } = report;
  // A group that is a program prints its children's results itself.
  if (view === 'get') return Array.isArray(state) ? state : { actualState: state };
  if (view === 'before') return { actualState: before ?? state };
  if (view === 'check') {
    const inDesiredState = differences.length === 0;
    return { desiredState, actualState: state, inDesiredState, differingProperties: names };
  }
  if (before === undefined) {
    return { beforeState: desiredState, afterState: state, changedProperties: null };
  }
  const changedProperties = view === 'preview' && names.length === 0 ? null : names;
  return { beforeState: before, afterState: state, changedProperties };
}

/** The children as a document, with the state that `pick` chooses for each as its properties. */
function asDocument(children: Outcome[], pick: (report: Report) => Value): ValueObject {
  const resources = children.map(({ ref: { type, name }, report, group }) => ({
    type,
    name,
    properties: report ? pick(report) : asDocument(group?.children ?? [], pick),
  }));
  return { $schema: DOCUMENT_SCHEMA_URL, resources };
}

function groupResult({ role, children }: NonNullable<Outcome['group']>, view: View): Value {
  if (view === 'get' || view === 'before') return resultEntries(children, view);
  if (view !== 'check') {
    return {
      beforeState: resultEntries(children, 'before'),
      afterState: resultEntries(children, role === 'assertion' ? 'check' : view),
      changedProperties: [],
    };
  }
  if (role === 'include') return resultEntries(children, view);
  const inDesiredState = children.every(({ status }) => status === 'compliant');
  return {
    desiredState: asDocument(children, (report) => report.desiredState),
    actualState:
      role === 'assertion'
        ? asDocument(children, (report) => report.state)
        : resultEntries(children, view),
    inDesiredState,
    differingProperties: inDesiredState ? [] : ['resources'],
  };
}

/** What `dsc resource` prints for an instance. Undefined for one that gave no result. */
export function resultOf({ report, group }: Outcome, view: View): Value | undefined {
  if (group) return groupResult(group, view);
  return report && leafResult(report, view);
}

/** The `results` of `dsc config`. */
export function resultEntries(outcomes: Outcome[], view: View): Value[] {
  return outcomes.flatMap((outcome) => {
    const result = resultOf(outcome, view);
    if (result === undefined) return [];
    const { ref, report, durationMs } = outcome;
    const duration = isoDuration(durationMs);
    const restartRequired = memberOf(report?.state, '_restartRequired');
    const whatIf = view === 'preview' ? report?.metadata?.whatIf : undefined;
    return {
      executionInformation: {
        duration,
        ...(restartRequired ? { restartRequired } : {}),
        ...(whatIf ? { whatIf } : {}),
      },
      metadata: { 'Microsoft.DSC': { duration }, ...report?.metadata },
      name: ref.name,
      type: ref.type,
      result,
    };
  });
}

/** What `reference()` gives. */
export function referenceState({ report, group }: Outcome): Value {
  return report ? report.state : resultEntries(group?.children ?? [], 'get');
}
