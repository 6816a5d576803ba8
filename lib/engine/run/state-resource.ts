import type { ReadContext } from '@/lib/engine/resources/builtin';
import { messageOf } from '@/lib/engine/text/errors';
import {
  isObject,
  memberOf,
  type Value,
  type ValueObject,
  withoutKeys,
} from '@/lib/engine/values/value';
import { permits } from './selection';
import { differingProperties } from './synthetic-test';
import type { Report, Task, ValueChange, ValueDifference } from './types';

/** What an operation printed. Without a state, get is asked for one. */
export interface Answer {
  state?: Value;
  /** The properties that differ, or were changed, if it said so itself. */
  names?: string[];
  /** From a test that knows of finer differences than `names`. */
  differences?: ValueDifference[];
}

type Step<Result> = (context: ReadContext) => Promise<Result>;

/** DSC's contract with a resource, for one instance whose properties have been validated. */
export interface Operations {
  get: Step<Value>;
  test?: Step<Answer>;
  set?: Step<Answer>;
  whatIf?: Step<Answer>;
  delete?: Step<void>;
  deleteWhatIf?: Step<Value>;
  implementsPretest?: boolean;
  handlesExist?: boolean;
  schema?: Value;
  /** What to compare with, where that is not the properties as written. */
  desired?: ValueObject;
}

interface Verdict {
  state: Value;
  names: string[];
  /** Empty exactly when the instance is as declared. */
  differences: ValueDifference[];
}

function propertyOf(state: Value, name: string): Value {
  return memberOf(state, name) ?? (name === '_exist' ? true : null);
}

/** An instance of a resource that speaks in whole states, taken through an operation as dsc would. */
class StateInstance {
  private readonly desired: ValueObject;
  private readonly isFleet: boolean;

  constructor(
    private readonly operations: Operations,
    private readonly task: Task,
  ) {
    this.desired = operations.desired ?? task.properties ?? {};
    this.isFleet = task.run.mode === 'fleet';
  }

  async perform(): Promise<Report> {
    const { operation, isDirect } = this.task;
    if (operation === 'get')
      return this.report({ state: await this.get(), names: [], differences: [] });
    if (operation === 'check') return this.report(await this.test());

    const testsItself = this.operations.implementsPretest === true || isDirect === true;
    const verdict = testsItself && !this.isFleet ? undefined : await this.test();
    const isSettled = verdict?.differences.length === 0 && !testsItself;
    if (verdict && (isSettled || !this.mayChange(verdict))) {
      return this.report({ ...verdict, names: [] });
    }
    return operation === 'apply' ? this.apply(verdict) : this.preview(verdict);
  }

  private get(): Promise<Value> {
    return this.task.reading(this.operations.get);
  }

  private report({ state, names, differences }: Verdict): Report {
    return {
      status: differences.length > 0 ? 'drifted' : 'compliant',
      declared: this.desired,
      differences,
      changes: [],
      desiredState: this.task.properties ?? {},
      state,
      names,
    };
  }

  private async test(): Promise<Verdict> {
    const { desired, operations } = this;
    const answer = operations.test ? await this.task.reading(operations.test) : {};
    const state = answer.state ?? (await this.get());
    const names = answer.names ?? differingProperties(desired, state, operations.schema);

    // The resource's own verdict wins over any list of differences.
    const said = memberOf(answer.state, '_inDesiredState') ?? undefined;
    if (said !== undefined && typeof said !== 'boolean') {
      throw new Error('The resource gave an _inDesiredState that is not true or false.');
    }
    const isGone = desired._exist === false && memberOf(state, '_exist') === false;
    if (said ?? (names.length === 0 || (isGone && this.isFleet))) {
      return { state, names: [], differences: [] };
    }
    const differences =
      answer.differences ??
      (names.includes('_exist') ? ['_exist'] : names).map((property) => ({
        property,
        expected: propertyOf(desired, property),
        actual: propertyOf(state, property),
      }));
    if (differences.length === 0)
      differences.push({ property: '_inDesiredState', expected: true, actual: false });
    return { state, names, differences };
  }

  /** A set mends everything at once, so a filter on properties cannot be honoured in part. */
  private mayChange({ differences }: Verdict): boolean {
    const { permission, ref } = this.task;
    if (permission.leave) return false;
    const allowed = differences.filter(({ property }) => permits(permission, property));
    if (permission.only && allowed.length === 0) return false;
    if (allowed.length === differences.length) return true;
    throw new Error(`${ref.type} cannot change one property alone. Fix the whole instance.`);
  }

  private get isDeletion(): boolean {
    return this.desired._exist === false && !this.operations.handlesExist;
  }

  private changeStep(): Step<Answer> {
    const { set, delete: remove } = this.operations;
    const { type } = this.task.ref;
    if (this.isDeletion && remove) return (context) => remove(context).then(() => ({}));
    if (this.isDeletion && !(set && this.task.isDirect)) {
      throw new Error(
        `${type} cannot remove anything: it has no delete, and no set with handlesExist.`,
      );
    }
    if (!set) throw new Error(`${type} can be read and tested, but not set.`);
    return set;
  }

  private ending(
    verdict: Verdict | undefined,
    before: Value,
    answer: Answer,
    after: Value,
  ): Report {
    const names = answer.names ?? differingProperties(after, before);
    const differences = verdict?.differences ?? [];
    const changes: ValueChange[] =
      differences.length > 0
        ? differences.map(({ property, actual, expected }) => ({
            property,
            before: actual,
            after: memberOf(after, property) ?? expected,
          }))
        : names.map((property) => ({
            property,
            before: propertyOf(before, property),
            after: propertyOf(after, property),
          }));
    return { ...this.report({ state: after, names, differences }), before, changes };
  }

  private async preview(tested: Verdict | undefined): Promise<Report> {
    const { whatIf, deleteWhatIf, delete: remove } = this.operations;
    const declared = this.task.properties ?? {};
    const deletes = this.isDeletion && remove !== undefined;
    if (whatIf && !deletes) {
      const before = await this.get();
      const answer = await this.task.reading(whatIf);
      return this.ending(tested, before, answer, answer.state ?? declared);
    }
    // A preview promises only what an apply could do.
    this.changeStep();
    const { state, names, differences } = tested ?? (await this.test());
    const said = deletes && deleteWhatIf ? await this.task.reading(deleteWhatIf) : undefined;
    const remarks = memberOf(said, '_metadata');
    const after = remarks ? { ...declared, _metadata: remarks } : declared;
    return this.ending({ state, names, differences }, state, { names }, after);
  }

  private async apply(verdict: Verdict | undefined): Promise<Report> {
    const change = this.changeStep();
    const before = await this.get();
    const answer = await this.task.changing(change);
    const report = this.ending(verdict, before, answer, answer.state ?? (await this.get()));
    const status = report.changes.length > 0 ? 'changed' : 'compliant';
    if (!this.isFleet) return { ...report, status, differences: [] };

    try {
      const { differences } = await this.test();
      if (differences.length === 0) return { ...report, status, differences };
      const wrong = differences.map(({ property }) => property);
      const changes = report.changes.filter(({ property }) => !wrong.includes(property));
      const error = `It still differs after the change, in ${wrong.join(', ')}.`;
      return { ...report, status: 'failed', error, differences, changes };
    } catch (thrown) {
      const error = `It was changed, but then could not be read: ${messageOf(thrown)}`;
      return { ...report, status: 'failed', error };
    }
  }
}

export async function performOperations(operations: Operations, task: Task): Promise<Report> {
  const report = await new StateInstance(operations, task).perform();
  const { state } = report;
  const metadata = memberOf(state, '_metadata');
  if (task.isDirect || !isObject(state) || !isObject(metadata)) return report;
  const reserved = Object.keys(metadata).filter((key) => key.startsWith('Microsoft.DSC'));
  return {
    ...report,
    state: withoutKeys(state, '_metadata'),
    metadata: withoutKeys(metadata, ...reserved),
  };
}
