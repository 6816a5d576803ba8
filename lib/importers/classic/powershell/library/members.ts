import { CannotEvaluate } from '@/lib/importers/classic/errors';
import {
  collapse,
  settled,
  toInteger,
  toPlainText,
  unsupported,
} from '@/lib/importers/classic/powershell/runtime/convert';
import type { Session } from '@/lib/importers/classic/session';
import { Deferred } from '@/lib/importers/classic/values/deferred';
import { Table } from '@/lib/importers/classic/values/table';
import { Credential, known, listOf, type Value } from '@/lib/importers/classic/values/value';

const isCount = (name: string) => /^(count|length)$/i.test(name);

export function pairsOf(table: Table): Table[] {
  return table.entries().map(([key, value]) => {
    return new Table(Object.entries({ Key: key, Name: key, Value: value }), 'object');
  });
}

function tableMember(table: Table, name: string): Value {
  const value = table.get(name);
  if (value !== undefined) return known(value);
  const member = name.toLowerCase();
  if (member === 'psobject') return new Table([['Properties', pairsOf(table)]], 'object');
  if (table.kind !== 'hashtable') return null;
  if (member === 'keys') return table.keys();
  if (member === 'values') return table.entries().map(([, item]) => item);
  return member === 'count' ? table.size : null;
}

function deferredMember(value: Deferred, name: string, session: Session): Value {
  const { parameterName, type } = value;
  if (type === 'array' && isCount(name)) return new Deferred('int', 'length', [value]);
  if (parameterName === 'PWD' && /^(provider)?path$/i.test(name)) return value;
  if (type === 'bool' && /^ispresent$/i.test(name)) return value;
  const isNested = parameterName && type !== 'array' && !/^(count|length|keys|values)$/i.test(name);
  // Each member of a value that was not given is a parameter of its own.
  return isNested ? session.parameter(`${parameterName}.${name}`) : settled(value);
}

/** A list hands a member that it lacks on to its items. */
export function getMember(target: Value, name: string, session: Session, depth = 0): Value {
  session.budget.spend();
  session.budget.checkDepth(depth);
  if (target instanceof Table) {
    session.budget.spend(target.has(name) ? 0 : target.size);
    return tableMember(target, name);
  }
  if (target instanceof Deferred) return deferredMember(target, name, session);
  if (Array.isArray(target)) {
    if (isCount(name)) return target.length;
    return collapse(target.flatMap((item) => listOf(getMember(item, name, session, depth + 1))));
  }
  if (target instanceof Credential && /^username$/i.test(name)) return target.userName;
  if (target instanceof Credential && /^password$/i.test(name)) return target.password;
  if (typeof target === 'string' && /^length$/i.test(name)) return target.length;
  if (isCount(name)) return known(target) === null ? 0 : 1;
  if (typeof target === 'boolean' && /^ispresent$/i.test(name)) return target;
  return typeof known(target) === 'object' && target !== null ? unsupported(`.${name} here`) : null;
}

export function getIndex(target: Value, index: Value, session: Session): Value {
  session.budget.spend();
  if (Array.isArray(index)) {
    return index.flatMap((each) => {
      const item = getIndex(target, each, session);
      return item === null ? [] : [item];
    });
  }
  if (target instanceof Table && (typeof index !== 'number' || target.has(String(index)))) {
    return known(target.get(toPlainText(index, session)) ?? null);
  }
  if (target instanceof Deferred && target.type === 'array') {
    return new Deferred('string', '[]', [target, toInteger(index)]);
  }
  if (target instanceof Deferred && typeof index === 'string')
    return getMember(target, index, session);
  const items = typeof target === 'string' ? target : listOf(settled(target));
  return known(items.at(toInteger(index)) ?? null);
}

export function setMember(target: Value, key: Value, value: Value, session: Session): void {
  if (target instanceof Table) {
    const name = toPlainText(key, session);
    session.secrets.consider(name, value);
    return target.set(name, value);
  }
  const index = Array.isArray(settled(target)) ? toInteger(key) : NaN;
  if (!Array.isArray(target) || target.at(index) === undefined) {
    throw new CannotEvaluate('There is no such member or item to assign to.');
  }
  target.splice(index, 1, value);
}
