import { CannotEvaluate } from '@/lib/importers/classic/errors';
import { escapePattern } from '@/lib/importers/classic/patterns';
import type { Context } from '@/lib/importers/classic/powershell/runtime/context';
import {
  itemsOf,
  joinValues,
  toInteger,
  toNumber,
  toPlainText,
  toText,
  unsupported,
} from '@/lib/importers/classic/powershell/runtime/convert';
import { ScriptBlock } from '@/lib/importers/classic/powershell/runtime/objects';
import { familyOf } from '@/lib/importers/classic/powershell/runtime/types';
import type { Session } from '@/lib/importers/classic/session';
import { Deferred } from '@/lib/importers/classic/values/deferred';
import { Table } from '@/lib/importers/classic/values/table';
import { Credential, Password, type Value } from '@/lib/importers/classic/values/value';
import { equals, logicalNot } from './comparison';
import { formatText } from './format';
import { joinPath, splitPath } from './paths';

type StaticMethod = (args: [Value, ...Value[]], session: Session) => Value;

const CONSTANTS = new Map(
  Object.entries<Value>({
    'string::empty': '',
    'environment::newline': '\r\n',
    'int::maxvalue': 2 ** 31 - 1,
    'int32::maxvalue': 2 ** 31 - 1,
    'uint32::maxvalue': 2 ** 32 - 1,
    'guid::empty': '00000000-0000-0000-0000-000000000000',
    'pscredential::empty': null,
    'management.automation.pscredential::empty': null,
  }),
);
/** Their members are passed to methods by name. */
const ENUMERATIONS = /^(stringcomparison|stringsplitoptions|environmentvariabletarget)$/;

const leafOf = (path: Value, session: Session) => splitPath(toText(path, session)).leaf;
const spread = (args: Value[]) => (args.length === 1 ? itemsOf(args[0] ?? null) : args);

const METHODS = new Map(
  Object.entries<StaticMethod>({
    'string::isnullorempty': ([text], session) => logicalNot(toText(text, session)),
    'string::isnullorwhitespace': ([value], session) => {
      const text = toText(value, session);
      return logicalNot(
        typeof text === 'string' ? text.trim() : new Deferred('string', 'trim', [text]),
      );
    },
    'string::equals': ([left, right = null, comparison = ''], session) =>
      equals(
        toText(left, session),
        toText(right, session),
        !/ignorecase/i.test(String(comparison)),
        session,
      ),
    'string::join': ([separator, ...items], session) =>
      joinValues(spread(items), toText(separator, session), session),
    'string::concat': (items, session) => joinValues(spread(items), '', session),
    'string::format': ([format, ...items], session) => formatText(format, spread(items), session),
    'io.path::combine': (parts, session) =>
      parts.map((part) => toText(part, session)).reduce(joinPath),
    'io.path::getfilename': ([path], session) => leafOf(path, session),
    'io.path::getfilenamewithoutextension': ([path], session) =>
      leafOf(path, session).replace(/\.[^.]*$/, ''),
    'io.path::getextension': ([path], session) => /\.[^.]+$/.exec(leafOf(path, session))?.[0] ?? '',
    'io.path::getdirectoryname': ([path], session) => splitPath(toText(path, session)).parent,
    'math::floor': ([number]) => Math.floor(toNumber(number)),
    'math::ceiling': ([number]) => Math.ceil(toNumber(number)),
    'math::abs': ([number]) => Math.abs(toNumber(number)),
    'math::round': ([number, digits = 0]) =>
      toInteger(toNumber(number) * 10 ** toInteger(digits)) / 10 ** toInteger(digits),
    'math::max': ([left, right = null]) => Math.max(toNumber(left), toNumber(right)),
    'math::min': ([left, right = null]) => Math.min(toNumber(left), toNumber(right)),
    'math::pow': ([base, power = null]) => toNumber(base) ** toNumber(power),
    'int::parse': ([text]) => toInteger(text),
    'regex::escape': ([text], session) => escapePattern(toPlainText(text, session)),
    'environment::getenvironmentvariable': ([name], session) =>
      session.environment(toPlainText(name, session)),
  }),
);

/** `New-Object Type arguments` and `[Type]::new(arguments)`. */
export function construct(type: string, args: Value[], session: Session): Value {
  const [first = null, second] = args;
  switch (familyOf(type)) {
    case 'credential':
      if (second instanceof Password) return new Credential(toText(first, session), second);
      throw new CannotEvaluate('A credential takes a user name and a secure string.');
    case 'password':
      return new Password('');
    case 'table':
      return first instanceof Table ? first.copy() : new Table();
    case 'object':
      return new Table([], 'object');
    case 'array':
      return type.endsWith('[]')
        ? unsupported(`a new [${type}]`)
        : Array.isArray(first)
          ? [...first]
          : [];
    default:
      return unsupported(`a new [${type}]`);
  }
}

export function getStatic(type: string, name: string, session: Session): Value {
  const key = `${type}::${name.toLowerCase()}`;
  if (key === 'environment::machinename') return session.environment('COMPUTERNAME');
  if (ENUMERATIONS.test(type)) return name;
  const constant = CONSTANTS.get(key);
  return constant === undefined ? unsupported(`[${type}]::${name}`) : constant;
}

export function callStatic(
  type: string,
  name: string,
  args: () => Value[],
  context: Context,
): Value {
  const { session } = context;
  const key = `${type}::${name.toLowerCase()}`;
  if (key.endsWith('::new')) return construct(type, args(), session);
  if (key === 'scriptblock::create') {
    // Such a block is made to be a property, where its text is all that counts.
    const [text = null] = args();
    return text instanceof ScriptBlock ? text : toText(text, session);
  }
  const method = METHODS.get(key) ?? unsupported(`[${type}]::${name}()`);
  const [first = null, ...others] = args();
  return method([first, ...others], session);
}
