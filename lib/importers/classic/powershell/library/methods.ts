import { CannotEvaluate } from '@/lib/importers/classic/errors';
import type { Context } from '@/lib/importers/classic/powershell/runtime/context';
import {
  collapse,
  itemsOf,
  settled,
  toBoolean,
  toInteger,
  toPlainText,
  toText,
  unsupported,
} from '@/lib/importers/classic/powershell/runtime/convert';
import { invoke, runForItem } from '@/lib/importers/classic/powershell/runtime/invoke';
import { ScriptBlock } from '@/lib/importers/classic/powershell/runtime/objects';
import type { Session } from '@/lib/importers/classic/session';
import { Deferred, labelOf } from '@/lib/importers/classic/values/deferred';
import { Table } from '@/lib/importers/classic/values/table';
import { Credential, listOf, type Value } from '@/lib/importers/classic/values/value';
import { formatNumber } from './format';
import { getMember, pairsOf, setMember } from './members';
import { callTextMethod } from './text-methods';

const DEFERRED_METHODS = new Map([
  ['tolower', 'toLower'],
  ['tolowerinvariant', 'toLower'],
  ['toupper', 'toUpper'],
  ['toupperinvariant', 'toUpper'],
  ['trim', 'trim'],
]);

function where(items: Value[], [test, mode = null, count]: Value[], context: Context): Value {
  if (!(test instanceof ScriptBlock)) return unsupported('.Where without a script block');
  const passed = items.filter((item) => toBoolean(collapse(runForItem(test, item, context))));
  const wanted = count === undefined ? undefined : toInteger(count);
  const selection = toPlainText(mode, context.session).toLowerCase() || 'default';
  if (selection === 'default') return passed.slice(0, wanted || undefined);
  if (selection === 'first') return passed.slice(0, wanted || 1);
  return selection === 'last'
    ? passed.slice(-(wanted || 1))
    : unsupported(`.Where with ${selection}`);
}

function forEach(items: Value[], [action = null]: Value[], context: Context): Value {
  const { session } = context;
  if (action instanceof ScriptBlock)
    return items.flatMap((item) => runForItem(action, item, context));
  return items.map((item) => getMember(item, toPlainText(action, session), session));
}

function listMethod(list: Value[], name: string, [first = null, second = null]: Value[]) {
  const position = () => list.map(settled).indexOf(settled(first));
  switch (name) {
    case 'contains':
      return position() >= 0;
    case 'indexof':
      return position();
    case 'clone':
    case 'toarray':
    case 'getenumerator':
      return [...list];
    case 'add':
      list.push(first);
      return null;
    case 'addrange':
      for (const item of [...itemsOf(first)]) list.push(item);
      return null;
    case 'insert':
      list.splice(toInteger(first), 0, second);
      return null;
    case 'remove':
      if (position() >= 0) list.splice(position(), 1);
      return null;
    default:
      return undefined;
  }
}

function tableMethod(table: Table, name: string, args: Value[], session: Session) {
  const [first = null, second = null] = args;
  switch (name) {
    case 'containskey':
    case 'contains':
      return table.has(toPlainText(first, session));
    case 'containsvalue':
      return table.entries().some(([, value]) => settled(value) === settled(first));
    case 'getenumerator':
      return pairsOf(table);
    case 'clone':
      return table.copy();
    case 'item':
    case 'get_item':
      return table.get(toPlainText(first, session)) ?? null;
    case 'add':
    case 'set_item':
      setMember(table, first, second, session);
      return null;
    case 'remove':
      table.take(toPlainText(first, session));
      return null;
    default:
      return undefined;
  }
}

/** Its `Password` is plain text to the script, and still a secret in the document. */
function networkCredential({ userName, password }: Credential, session: Session): Table {
  const hint = password.name ?? `${labelOf(userName)}-password`;
  const table = new Table([['UserName', userName]], 'object');
  const { text } = password;
  table.set('Password', text instanceof Deferred ? text : session.secrets.refer(hint, text));
  if (typeof userName === 'string') {
    table.set('UserName', userName.replace(/^.*\\/, ''));
    table.set('Domain', /^(.*)\\/.exec(userName)?.[1] ?? '');
  }
  return table;
}

function ownMethod(
  target: Value,
  name: string,
  args: Value[],
  context: Context,
): Value | undefined {
  const { session } = context;
  if (name === 'where') return where(itemsOf(target), args, context);
  if (name === 'foreach') return forEach(itemsOf(target), args, context);
  if (target === null) throw new CannotEvaluate(`.${name}() is called on a value that is not set.`);
  if (name === 'tostring' && args.length === 0) return toText(target, session);
  if (typeof target === 'string') return callTextMethod(target, name, args, session);
  if (typeof target === 'number' && name === 'tostring') {
    return formatNumber(target, toPlainText(args[0] ?? null, session));
  }
  if (target instanceof Deferred) {
    const call = args.length === 0 && target.type === 'string' && DEFERRED_METHODS.get(name);
    return call ? new Deferred('string', call, [target]) : settled(target);
  }
  if (target instanceof Credential && name === 'getnetworkcredential') {
    return networkCredential(target, session);
  }
  if (target instanceof ScriptBlock && name === 'invoke') {
    const output: Value[] = [];
    const call = { name, args: args.map((value) => ({ value })), input: undefined, dotted: false };
    invoke(target, call, context, output);
    return output;
  }
  if (target instanceof Table) {
    session.budget.spendText(target.size);
    return tableMethod(target, name, args, session);
  }
  if (!Array.isArray(target)) return undefined;
  session.budget.spend(name === 'add' ? 0 : target.length + listOf(args[0]).length);
  return listMethod(target, name, args);
}

export function callMethod(target: Value, written: string, args: Value[], context: Context): Value {
  const name = written.toLowerCase();
  const call = (item: Value) => ownMethod(item, name, args, context);
  const refuse = () => unsupported(`the method .${written}()`);
  const result = call(target);
  if (result !== undefined) return result;
  // A list hands a method that it lacks on to its items.
  return Array.isArray(target)
    ? collapse(target.flatMap((item) => call(item) ?? refuse()))
    : refuse();
}
