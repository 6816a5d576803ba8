import { CannotEvaluate } from '@/lib/importers/classic/errors';
import { getMember, setMember } from '@/lib/importers/classic/powershell/library/members';
import {
  descendants,
  type Expression,
  type SyntaxOf,
} from '@/lib/importers/classic/powershell/syntax/tree';
import { known, listOf, Unknown, type Value } from '@/lib/importers/classic/values/value';
import { type Context, locate } from './context';
import { collapse, toPlainText } from './convert';
import { evaluate } from './evaluate';
import { valueOf } from './execute';
import { cast } from './types';

const CONSTANTS = new Map<string, Value>([
  ['true', true],
  ['false', false],
  ['null', null],
]);
const AUTHORS_FOLDERS = /^(PSScriptRoot|PWD)$/i;
const UNSET_BY_DEFAULT = /^(_|psitem|args|input|matches|node|\w+preference)$/i;
const OF_THE_SESSION = /^(psversiontable|host|home|pshome|pid|error|lastexitcode|pscmdlet|\?)$/i;

/** A folder of the machine that compiled the script, which only its author knows. */
export function authorsFolder(name: 'PSScriptRoot' | 'PWD', { session }: Context): Value {
  const what = name === 'PWD' ? 'the script was run from' : 'the script was in';
  return session.parameter(name, 'string', `The folder that ${what}.`);
}

export function readVariable(variable: SyntaxOf<'variable'>, context: Context): Value {
  const { name, scope } = variable;
  const { session, run } = context;
  if (scope === 'env') {
    const assigned = context.scope.root.own(`env:${name}`);
    return assigned ? known(assigned.value) : session.environment(name);
  }
  const constant = CONSTANTS.get(name.toLowerCase());
  if (constant !== undefined) return constant;
  const found = scopeOf(variable, context).find(/^psitem$/i.test(name) ? '_' : name);
  if (found) return known(found.value);
  if (AUTHORS_FOLDERS.test(name)) {
    return authorsFolder(/^pwd$/i.test(name) ? 'PWD' : 'PSScriptRoot', context);
  }
  if (run.assignedNames.has(name.toLowerCase()) || UNSET_BY_DEFAULT.test(name)) return null;
  const given = session.given(name);
  if (given !== undefined) return given;
  if (OF_THE_SESSION.test(name)) {
    throw new CannotEvaluate(`$${name} belongs to a running PowerShell. Write its value out.`);
  }
  session.warn(
    locate(context, variable),
    `The script does not set $${name}, so it has become a parameter. ` +
      `If the name is right, you can give it with --param ${name}=VALUE.`,
  );
  return session.parameter(name, undefined, `$${name}, which the script does not set.`);
}

function scopeOf({ scope }: SyntaxOf<'variable'>, context: Context) {
  const isShared = scope === 'script' || scope === 'global' || scope === 'env';
  return isShared ? context.scope.root : context.scope;
}

export function writeVariable(
  variable: SyntaxOf<'variable'>,
  value: Value,
  context: Context,
  options: { type?: string; isNothing?: boolean } = {},
): void {
  const name = variable.scope === 'env' ? `env:${variable.name}` : variable.name;
  const scope = scopeOf(variable, context);
  const type = options.type ?? scope.own(name)?.type;
  // Set first, so that a value which cannot be converted leaves no older one behind.
  scope.set(name, { ...options, type, value });
  if (type && !(value instanceof Unknown)) {
    scope.set(name, { type, value: cast(type, value, context.session) });
  }
  context.session.secrets.consider(variable.name, value);
}

export function assign(
  target: Expression,
  value: Value,
  context: Context,
  isNothing = false,
): void {
  switch (target.kind) {
    case 'variable':
      return writeVariable(target, value, context, { isNothing });
    case 'cast':
      if (target.operand.kind !== 'variable') return assign(target.operand, value, context);
      return writeVariable(target.operand, value, context, { type: target.type });
    case 'member':
    case 'index': {
      const key =
        target.kind === 'member' ? evaluate(target.name, context) : valueOf(target.index, context);
      return setMember(evaluate(target.target, context), key, value, context.session);
    }
    case 'list':
      return target.items.forEach((item, index) => {
        const end = index === target.items.length - 1 ? undefined : index + 1;
        const share = value instanceof Unknown ? value : collapse(listOf(value).slice(index, end));
        assign(item, share, context);
      });
    default:
      throw new CannotEvaluate('Only a variable, a member or an item can be assigned to.');
  }
}

export function readMember(member: SyntaxOf<'member'>, context: Context): Value {
  const name = toPlainText(evaluate(member.name, context), context.session);
  return getMember(evaluate(member.target, context), name, context.session);
}

const MUTATORS = /^(add|addrange|remove|removeat|insert|clear|set_item|append\w*)$/i;

function rootsOf(target: Expression): SyntaxOf<'variable'>[] {
  if (target.kind === 'variable') return [target];
  if (target.kind === 'list') return target.items.flatMap(rootsOf);
  if (target.kind === 'cast') return rootsOf(target.operand);
  return target.kind === 'member' || target.kind === 'index' ? rootsOf(target.target) : [];
}

export interface Write {
  variable: SyntaxOf<'variable'>;
  /** It changes what the variable holds, and does not replace it. */
  inPlace: boolean;
}

/** The variables that running this syntax could change. */
export function writesIn(tree: unknown): Write[] {
  return descendants(tree, ['resource']).flatMap((syntax): Write[] => {
    if (syntax.kind === 'foreach') {
      const { line, variable: name } = syntax;
      return [{ variable: { kind: 'variable', line, name, scope: undefined }, inPlace: false }];
    }
    const mutates =
      syntax.kind === 'method' &&
      syntax.name.kind === 'literal' &&
      MUTATORS.test(String(syntax.name.value));
    if (!mutates && syntax.kind !== 'assignment' && syntax.kind !== 'increment') return [];
    const inPlace = mutates || syntax.target.kind === 'member' || syntax.target.kind === 'index';
    return rootsOf(syntax.target).map((variable) => ({ variable, inPlace }));
  });
}

/** After a statement that could not be run, whatever it might have changed is unknown. */
export function spoilWrites(tree: unknown, failure: CannotEvaluate, context: Context): void {
  for (const { variable } of writesIn(tree)) {
    writeVariable(variable, context.session.given(variable.name) ?? new Unknown(failure), context);
  }
}
