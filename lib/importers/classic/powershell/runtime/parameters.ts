import { attempt, CannotEvaluate } from '@/lib/importers/classic/errors';
import type { Parameter } from '@/lib/importers/classic/powershell/syntax/tree';
import { Deferred } from '@/lib/importers/classic/values/deferred';
import type { Table } from '@/lib/importers/classic/values/table';
import {
  Credential,
  listOf,
  Password,
  Unknown,
  type Value,
} from '@/lib/importers/classic/values/value';
import type { Slot } from './binding';
import { type Context, locate } from './context';
import { toText } from './convert';
import { evaluate, located, orUnknown } from './evaluate';
import { cast, deferredTypeOf, familyOf } from './types';

export function slotOf({ name, type = '', aliases }: Parameter): Slot {
  return { name, aliases, isSwitch: /switch(parameter)?$/.test(type) };
}

/** The user name is the parameter `name`, and the password the secret `name-password`. */
export function askedCredential(name: string, { session }: Context): Credential {
  const secret = `${name}-password`;
  const description = `The user name of ${name}. Its password is the secret ${secret}.`;
  const userName = session.given(name, 'string');
  return new Credential(
    toText(userName ?? new Deferred('string', 'parameters', [name], description), session),
    new Password(undefined, secret),
  );
}

/** What `--param` gives for a parameter, or else what stands for it in the document. */
function fromOutside({ name, type, allowed }: Parameter, context: Context): Value {
  const { session } = context;
  const family = familyOf(type);
  if (family === 'credential') return askedCredential(name, context);
  if (family === 'password') {
    const given = session.given(name, 'string');
    if (typeof given === 'string') session.secrets.learn(name, given);
    return new Password(given === undefined ? undefined : toText(given, session), name);
  }
  const description = allowed.length > 0 ? `One of: ${allowed.join(', ')}.` : undefined;
  return session.parameter(name, deferredTypeOf(type), description);
}

function checkAllowed({ name, allowed }: Parameter, value: Value): void {
  const isAllowed = (item: Value) =>
    typeof item === 'object' ||
    allowed.some((choice) => choice.toLowerCase() === String(item).toLowerCase());
  if (allowed.length === 0 || listOf(value).every(isAllowed)) return;
  throw new CannotEvaluate(`${name} must be one of: ${allowed.join(', ')}.`);
}

function initialValue(parameter: Parameter, isOpen: boolean, context: Context): Value {
  const { name, initial, mandatory } = parameter;
  if (mandatory && isOpen) return fromOutside(parameter, context);
  if (mandatory) throw new CannotEvaluate(`The mandatory parameter ${name} is not given.`);
  if (!initial) return null;
  if (!isOpen) return evaluate(initial, context);
  return attempt(
    () => evaluate(initial, context),
    () => {
      const message =
        `The default of $${name} cannot be worked out without running it, so it has become a ` +
        `parameter. You can give it with --param ${name}=VALUE.`;
      context.session.warn(locate(context, parameter), message);
      return fromOutside(parameter, context);
    },
  );
}

/**
 * Sets the parameters in the scope of `context`. `outside` tells for which of them `--param`
 * counts; it is absent for a function or composite, whose values come from its caller alone.
 */
export function setParameters(
  parameters: Parameter[],
  bound: Table,
  context: Context,
  outside?: (name: string) => boolean,
): void {
  const { session, scope } = context;
  for (const parameter of parameters) {
    const { name, type } = parameter;
    const settle = () => {
      const isGiven = outside?.(name) && session.given(name, 'string') !== undefined;
      const passed = isGiven ? fromOutside(parameter, context) : bound.get(name);
      if (passed !== undefined) checkAllowed(parameter, passed);
      const value = passed !== undefined ? passed : initialValue(parameter, !!outside, context);
      if (passed !== undefined || parameter.mandatory) bound.set(name, value);
      session.secrets.consider(name, value);
      return type && !(value instanceof Unknown) ? cast(type, value, session) : value;
    };
    scope.set(name, { type, value: orUnknown(() => located(parameter, context, settle)) });
  }
  scope.set('PSBoundParameters', { value: bound });
}
