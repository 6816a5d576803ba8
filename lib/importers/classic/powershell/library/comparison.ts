import { wildcardSource } from '@/lib/importers/classic/patterns';
import type { Context } from '@/lib/importers/classic/powershell/runtime/context';
import {
  itemsOf,
  settled,
  toBoolean,
  toCondition,
  toNumber,
  toPlainText,
  toText,
  tryNumber,
} from '@/lib/importers/classic/powershell/runtime/convert';
import type { Session } from '@/lib/importers/classic/session';
import { Deferred, equalsIgnoringCase, not } from '@/lib/importers/classic/values/deferred';
import { Table } from '@/lib/importers/classic/values/table';
import { known, type Value } from '@/lib/importers/classic/values/value';
import { compileRegex } from './regex';

type Verdict = boolean | Deferred;

const negate = (verdict: Verdict) => (typeof verdict === 'boolean' ? !verdict : not(verdict));

function deferredEquals(
  deferred: Deferred,
  other: Value,
  exact: boolean,
  session: Session,
): Verdict {
  // A parameter of the document always has a value.
  if (other === null && deferred.parameterName) return false;
  if (typeof other === 'boolean' && deferred.type === 'bool')
    return other ? deferred : not(deferred);
  if (deferred.type === 'int') {
    return new Deferred('bool', 'equals', [
      deferred,
      other instanceof Deferred ? other : toNumber(other),
    ]);
  }
  if (deferred.type !== 'string' || other === null) settled(deferred);
  const text = toText(other, session);
  return exact
    ? new Deferred('bool', 'equals', [deferred, text])
    : equalsIgnoringCase(deferred, text);
}

/** The right side is converted to the type of the left. */
export function equals(left: Value, right: Value, exact: boolean, session: Session): Verdict {
  session.budget.spend();
  if (left instanceof Deferred) return deferredEquals(left, right, exact, session);
  if (right instanceof Deferred) return deferredEquals(right, left, exact, session);
  if (known(left) === null || known(right) === null) return left === right;
  if (typeof left === 'boolean') return left === toBoolean(right);
  if (typeof left === 'number') return left === tryNumber(right);
  if (typeof left !== 'string' || right instanceof Table) return left === right;
  const text = toPlainText(right, session);
  session.budget.spendText(left.length + text.length);
  return exact ? left === text : left.toLowerCase() === text.toLowerCase();
}

const collators = [new Intl.Collator('en', { sensitivity: 'accent' }), new Intl.Collator('en')];

export function order(left: Value, right: Value, exact: boolean, session: Session): number {
  session.budget.spend();
  if (typeof left !== 'string') return toNumber(left) - toNumber(right);
  return collators[Number(exact)]?.compare(left, toPlainText(right, session)) ?? 0;
}

export function includes(list: Value, item: Value, exact: boolean, session: Session): Verdict {
  const candidates = list === null ? [null] : itemsOf(list);
  const verdicts = candidates.map((candidate) => equals(candidate, item, exact, session));
  if (verdicts.includes(true)) return true;
  const open = verdicts.filter((verdict) => verdict instanceof Deferred);
  return open.length > 1 ? new Deferred('bool', 'or', open) : (open[0] ?? false);
}

function matches(regex: RegExp, subject: Value, { session }: Context): RegExpExecArray | null {
  const text = toPlainText(subject, session);
  return session.budget.matching(() => regex.exec(text));
}

const ORDERINGS: Record<string, [string, (difference: number) => boolean]> = {
  gt: ['greater', (difference) => difference > 0],
  ge: ['greaterOrEquals', (difference) => difference >= 0],
  lt: ['less', (difference) => difference < 0],
  le: ['lessOrEquals', (difference) => difference <= 0],
};

function compareOne(
  name: string,
  exact: boolean,
  left: Value,
  right: Value,
  context: Context,
): Verdict {
  const { session } = context;
  const [call, holds] = ORDERINGS[name] ?? [];
  if (call && left instanceof Deferred && left.type === 'int') {
    return new Deferred('bool', call, [left, toNumber(right)]);
  }
  if (holds) return holds(order(left, right, exact, session));
  if (name === 'eq') return equals(left, right, exact, session);
  if (name === 'ne') return negate(equals(left, right, exact, session));
  const pattern = toPlainText(right, session);
  const regex = compileRegex(name.endsWith('like') ? wildcardSource(pattern) : pattern, exact);
  const match = matches(regex, left, context);
  if (match && name.endsWith('match')) {
    const groups = [...match.entries(), ...Object.entries(match.groups ?? {})];
    const found = groups.filter(([, text]) => text !== undefined);
    context.scope.set('Matches', {
      value: new Table(found.map(([key, text]) => [`${key}`, text])),
    });
  }
  return (match !== null) !== name.startsWith('not');
}

/** With a list on the left, a comparison gives the items that satisfy it. */
export function compare(
  name: string,
  exact: boolean,
  left: Value,
  right: Value,
  context: Context,
): Value {
  const membership = /^(not)?(contains|in)$/.exec(name);
  if (membership) {
    const [list, item] = membership[2] === 'in' ? [right, left] : [left, right];
    const verdict = includes(list, item, exact, context.session);
    return membership[1] ? negate(verdict) : verdict;
  }
  if (!Array.isArray(left)) return compareOne(name, exact, left, right, context);
  return left.filter((item) => toBoolean(compareOne(name, exact, item, right, context)));
}

export function logicalNot(value: Value): Verdict {
  return negate(toCondition(value));
}
