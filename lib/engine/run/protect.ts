import type { InstanceOptions } from '@/lib/engine/document/instance-options';
import { holdsSecure } from '@/lib/engine/values/measure';
import {
  isObject,
  mapObject,
  memberOf,
  sameValue,
  Secure,
  type Value,
  type ValueObject,
} from '@/lib/engine/values/value';
import type { Redactor } from './redactor';
import type { Report } from './types';

export interface Secrecy {
  properties: ValueObject;
  sensitive: InstanceOptions['sensitive'];
  /** The properties that say which thing is meant, which `sensitive: true` leaves visible. */
  keys: string[];
  /** The resource works values out from its other properties, as a template does. */
  derivesValues: boolean;
  redactor: Redactor;
}

/** Whether a dotted key is `prefix`, or a part of it. */
export function isWithin(key: string, prefix: string): boolean {
  return key === prefix || key.startsWith(`${prefix}.`);
}

function securePaths(object: ValueObject, prefix = ''): string[] {
  return Object.entries(object).flatMap(([key, value]) => {
    if (!holdsSecure(value)) return [];
    return isObject(value) ? securePaths(value, `${prefix}${key}.`) : [prefix + key];
  });
}

/** A canonical mode, or a word of state such as `passes`, is no rendering of a secret. */
function isHarmless(value: Value): boolean {
  if (typeof value === 'string') return /^(\d{1,4}|[a-z]{1,8})$/.test(value);
  return typeof value !== 'object' || value === null;
}

/** The dotted keys whose values must not be shown, on either side of a difference. */
function hiddenKeys({ declared }: Report, secrecy: Secrecy, holdsSecrets: boolean): string[] {
  const { properties, sensitive, redactor } = secrecy;
  const secure = holdsSecrets ? securePaths(properties) : [];
  const hidden = [...secure, ...(Array.isArray(sensitive) ? sensitive : [])];
  if (!secrecy.derivesValues) return hidden;

  const keys = Object.keys(declared);
  // A secret that has no key of its own went into the making of some other value.
  const hasSpread = hidden.some((path) => !keys.some((key) => isWithin(key, path)));
  const derived = Object.entries(declared).filter(([key, value]) => {
    if (redactor.occursIn(value, holdsSecrets)) return true;
    return hasSpread && !isHarmless(value) && !sameValue(value, memberOf(properties, key));
  });
  return [...hidden, ...derived.map(([key]) => key)];
}

/** Marks as secure every value in a report that must stay hidden, old values included. */
export function protect(report: Report, secrecy: Secrecy): Report {
  const { sensitive, keys, redactor } = secrecy;
  const holdsSecrets = holdsSecure(secrecy.properties);
  if (!holdsSecrets && !sensitive && redactor.isEmpty) return report;
  const hidden = hiddenKeys(report, secrecy, holdsSecrets);

  function guard(value: Value, key: string): Value {
    if (key === '_exist' || key === '_refresh') return value;
    if (sensitive === true && !keys.includes(key)) return Secure.of(value);
    const isHidden = hidden.some((path) => isWithin(key, path));
    // A resource that gave secure items back as such has shown which ones to hide.
    if (isHidden && !(Array.isArray(value) && holdsSecure(value))) return Secure.of(value);
    if (isObject(value)) return mapObject(value, (member, name) => guard(member, `${key}.${name}`));
    const hasHiddenPart = value !== null && hidden.some((path) => path.startsWith(`${key}.`));
    return hasHiddenPart || redactor.occursIn(value, holdsSecrets) ? Secure.of(value) : value;
  }

  function guardPair(key: string, ...sides: [Value, Value]): [Value, Value] {
    const [left, right] = [guard(sides[0], key), guard(sides[1], key)];
    const isEitherSecure = left instanceof Secure || right instanceof Secure;
    return isEitherSecure ? [Secure.of(left), Secure.of(right)] : [left, right];
  }

  const guardState = (state: Value) =>
    isObject(state) ? mapObject(state, guard) : guard(state, '');
  const hidesIdentity = keys.some((key) => hidden.some((path) => isWithin(key, path)));
  return {
    ...report,
    identity: hidesIdentity ? undefined : report.identity,
    declared: mapObject(report.declared, guard),
    differences: report.differences.map(({ property, ...sides }) => {
      const [expected, actual] = guardPair(property, sides.expected, sides.actual);
      return { property, expected, actual };
    }),
    changes: report.changes.map(({ property, ...sides }) => {
      const [before, after] = guardPair(property, sides.before, sides.after);
      return { property, before, after };
    }),
    desiredState: guardState(report.desiredState),
    before: report.before === undefined ? undefined : guardState(report.before),
    state: report.showsSecrets ? report.state : guardState(report.state),
    metadata: report.metadata && mapObject(report.metadata, guard),
  };
}
