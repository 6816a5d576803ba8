import { describeInstance } from '@/lib/engine/document/plan';
import { securityContext } from '@/lib/engine/host/security-context';
import { DSC_VERSION } from '@/lib/engine/host/settings';
import { isoDuration } from '@/lib/engine/run/dsc-results';
import { flatten } from '@/lib/engine/run/groups';
import type { Outcome, Run } from '@/lib/engine/run/types';
import type { ValueObject } from '@/lib/engine/values/value';
import type { Invocation } from './arguments';

/** The two blocks that lead what `dsc config` prints. */
export function executionInformation(
  { names, options }: Invocation,
  run: Run,
  started: Date,
): ValueObject {
  const ended = new Date();
  const information = {
    duration: isoDuration(ended.getTime() - started.getTime()),
    endDatetime: ended.toISOString(),
    executionType: options['what-if'] === undefined ? 'actual' : 'whatIf',
    operation: names.at(-1) ?? null,
    ...(run.restarts.length > 0 && { restartRequired: run.restarts }),
    securityContext: securityContext(),
    startDatetime: started.toISOString(),
    version: DSC_VERSION,
  };
  return { executionInformation: information, metadata: { 'Microsoft.DSC': information } };
}

export function logOutcome({ ref, status, error, place, notes }: Outcome, { log }: Run): void {
  const name = [...ref.parents, ref.name].join(' > ');
  // The instance of a `resource` command has no name of its own.
  const subject = name === ref.type ? name : describeInstance({ ...ref, name });
  for (const note of notes) log('info', `${subject}: ${note}`);
  if (error === undefined) return;
  if (status === 'skipped') log('warn', `${subject} was skipped. ${error}`);
  else log('error', `${subject}: ${place ? `${place}: ` : ''}${error}`);
}

/** An entry of `messages` for each instance that failed or was skipped. */
export function failureMessages(outcomes: Outcome[]): ValueObject[] {
  return flatten(outcomes).flatMap(({ ref: { name, type }, status, error }) => {
    const level = status === 'skipped' ? 'warning' : 'error';
    return error === undefined ? [] : [{ name, type, message: error, level }];
  });
}
