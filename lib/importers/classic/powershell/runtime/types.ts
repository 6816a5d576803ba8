import { CannotEvaluate } from '@/lib/importers/classic/errors';
import type { Session } from '@/lib/importers/classic/session';
import { Deferred, type DeferredType, labelOf } from '@/lib/importers/classic/values/deferred';
import { Table } from '@/lib/importers/classic/values/table';
import {
  Credential,
  known,
  listOf,
  Password,
  type Value,
} from '@/lib/importers/classic/values/value';
import { toCondition, toInteger, toNumber, toTable, toText, unsupported } from './convert';
import { ScriptBlock } from './objects';

const FAMILIES = {
  string: /^(string|uri|guid|ipaddress|net\.ipaddress|io\.(file|directory)info)$/,
  char: /^char$/,
  int: /^(u?int(16|32|64)?|u?long|u?short|s?byte)$/,
  number: /^(double|float|single|decimal)$/,
  bool: /^(bool|boolean|switch|(management\.automation\.)?switchparameter)$/,
  array: /(\[\]$|^array$|^collections\.(arraylist|generic\.list)\b)/,
  table: /^(ordered|(collections\.)?(hashtable|idictionary|specialized\.ordereddictionary))$/,
  object: /^(management\.automation\.)?ps(custom)?object$/,
  credential: /^(management\.automation\.)?pscredential$/,
  password: /^(security\.)?securestring$/,
  block: /^(management\.automation\.)?scriptblock$/,
  any: /^(object|void|(microsoft\.management\.infrastructure\.)?ciminstance)$/,
};

type Family = keyof typeof FAMILIES;

export function familyOf(type = 'object'): Family | undefined {
  return (Object.keys(FAMILIES) as Family[]).find((family) => FAMILIES[family].test(type));
}

/** The type of the document parameter that stands for a PowerShell parameter. */
export function deferredTypeOf(type: string | undefined): DeferredType | undefined {
  const family = familyOf(type);
  if (family === 'table' || family === 'object') return 'object';
  const same: DeferredType[] = ['string', 'int', 'bool', 'array'];
  return same.find((candidate) => candidate === family);
}

/** A user name whose password PowerShell would ask for. */
export function promptedCredential(userName: string | Deferred): Credential {
  return new Credential(userName, new Password(undefined, `${labelOf(userName)}-password`));
}

function castList(type: string, value: Value, session: Session): Value {
  if (value === null || (value instanceof Deferred && value.type === 'array')) return value;
  const itemType = /^(.*)\[\]$/.exec(type)?.[1] ?? 'object';
  const items = itemType === 'char' && typeof value === 'string' ? [...value] : listOf(value);
  session.budget.spend(items.length);
  return items.map((item) => cast(itemType, item, session));
}

export function cast(type: string, value: Value, session: Session): Value {
  known(value);
  switch (familyOf(type)) {
    case 'string':
      return toText(value, session);
    case 'char':
      return typeof value === 'number' ? String.fromCharCode(value) : toText(value, session);
    case 'int':
      if (!(value instanceof Deferred)) return toInteger(value);
      return value.type === 'int' ? value : new Deferred('int', 'int', [value]);
    case 'number':
      return toNumber(value);
    case 'bool':
      return toCondition(value);
    case 'array':
      return castList(type, value, session);
    case 'table':
      return value === null || value instanceof Deferred ? value : toTable(value);
    case 'object':
      return value instanceof Table ? new Table(value.entries(), 'object') : value;
    case 'credential':
      if (value === null || value instanceof Credential) return value;
      if (typeof value === 'string' || value instanceof Deferred) return promptedCredential(value);
      throw new CannotEvaluate('A credential is needed here.');
    case 'password':
      return value === null || value instanceof Password
        ? value
        : new Password(toText(value, session));
    case 'block':
    case 'any':
      return value;
    default:
      return value === null ? null : unsupported(`the type [${type}]`);
  }
}

/** The `-is` operator. */
export function isOfType(value: Value, type: string): boolean {
  const family = familyOf(type) ?? unsupported(`the type [${type}]`);
  if (value instanceof Deferred) return value.type === deferredTypeOf(type);
  const tests: Record<Family, boolean> = {
    string: typeof value === 'string',
    char: false,
    int: Number.isInteger(value),
    number: typeof value === 'number' && !Number.isInteger(value),
    bool: typeof value === 'boolean',
    array: Array.isArray(value),
    table: value instanceof Table && value.kind === 'hashtable',
    object: value instanceof Table && value.kind === 'object',
    credential: value instanceof Credential,
    password: value instanceof Password,
    block: value instanceof ScriptBlock,
    any: value !== null,
  };
  return tests[family];
}
