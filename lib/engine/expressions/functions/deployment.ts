import type { History, Scope } from '@/lib/engine/expressions/scope';
import { memberOf, Secure } from '@/lib/engine/values/value';
import { accepting, ANY, define, int64, INTEGER, optional, TEXT, wholeNumber } from './define';
import { percentEncode } from './string';

export const DEPLOYMENT_FUNCTIONS = {
  parameters: define({
    description: 'The value of a parameter.',
    takes: [TEXT],
    returns: ANY.kinds,
    shallow: true,
    call([name], { parameter }) {
      if (!parameter) throw new Error("it cannot be used in a parameter's defaultValue");
      return parameter(name);
    },
  }),
  variables: define({
    description: 'The value of a variable.',
    takes: [TEXT],
    returns: ANY.kinds,
    shallow: true,
    call([name], { variable }) {
      if (!variable) throw new Error('it cannot be used in a defaultValue or a user function');
      return variable(name);
    },
  }),
  secret: define({
    description: 'A secret, by its name and optionally its vault.',
    takes: [TEXT, optional(TEXT)],
    returns: ['string'],
    call: ([name, vault], { host }) => Secure.of(host.secret(name, vault)),
  }),
  context: define({
    description: 'The operating system and the security context of the run.',
    takes: [],
    returns: ['object'],
    call: (_, { host }) => host.context(),
  }),
};

function historyOf({ history }: Scope): History {
  if (history) return history;
  throw new Error('it can only be used in properties, conditions and outputs');
}

export const RESOURCE_FUNCTIONS = {
  resourceId: define({
    description: 'Names an instance by its type and name, for dependsOn and reference().',
    takes: [TEXT, TEXT],
    returns: ['string'],
    call([type, name]) {
      if (type.split('/').length !== 2) throw new Error('the type must look like Owner/Name');
      return `${type}:${percentEncode(name)}`;
    },
  }),
  reference: define({
    description: 'The state of an instance that has already run.',
    takes: [TEXT],
    returns: ['object', 'array'],
    shallow: true,
    call: ([id], scope) => historyOf(scope).stateOf(id),
  }),
  stateChanged: define({
    description: 'Whether this run changed an instance.',
    takes: [TEXT],
    returns: ['boolean'],
    call: ([id], scope) => historyOf(scope).hasChanged(id),
  }),
  restartRequired: define({
    description: "Whether an instance asked to restart the 'system', a 'service' or a 'process'.",
    takes: [TEXT, optional(TEXT)],
    returns: ['boolean'],
    call([kind, name], scope) {
      const isNamed = kind === 'service' || kind === 'process';
      if (isNamed ? name === undefined : kind !== 'system' || name !== undefined) {
        throw new Error("give 'system' alone, or 'service' or 'process' with a name");
      }
      return historyOf(scope)
        .restarts()
        .map((restart) => memberOf(restart, kind))
        .some(
          (what) => what !== undefined && (!isNamed || (memberOf(what, 'name') ?? what) === name),
        );
    },
  }),
  copyIndex: define({
    description: "The number of this copy, from 0, given optionally the loop's name and an offset.",
    takes: [optional(accepting('string', 'number')), optional(INTEGER)],
    returns: ['number'],
    call([first = 0, second], { loop }) {
      if (!loop) throw new Error('it can only be used in an instance that has "copy"');
      if (typeof first === 'string') {
        if (first !== loop.name) throw new Error(`the loop here is named "${loop.name}"`);
        return int64(BigInt(loop.index()) + (second ?? 0n));
      }
      if (second !== undefined) throw new Error("the loop's name must come before the offset");
      if (wholeNumber(first) < 0n) throw new Error('the offset cannot be negative');
      return int64(BigInt(loop.index()) + wholeNumber(first));
    },
  }),
};

/** Joins without tidying, so `..` stays. An absolute part starts the path again. */
function joinPath(parts: string[]): string {
  const isWindows = process.platform === 'win32';
  const absolute = isWindows ? /^([a-z]:|[\\/])/i : /^\//;
  const open = isWindows ? /(^|[\\/]|^[a-z]:)$/i : /(^|\/)$/;
  return parts.reduce((path, part) => {
    if (absolute.test(part)) return part;
    return open.test(path) ? path + part : `${path}${isWindows ? '\\' : '/'}${part}`;
  });
}

export const SYSTEM_FUNCTIONS = {
  envvar: define({
    description: "The value of one of the engine's environment variables.",
    takes: [TEXT],
    returns: ['string'],
    call([name], { host }) {
      const value = host.envvar(name);
      if (value === undefined) throw new Error(`the environment variable ${name} is not set`);
      return value;
    },
  }),
  path: define({
    description: "Joins the parts of a path with the host's separator.",
    takes: [TEXT, TEXT],
    rest: TEXT,
    returns: ['string'],
    call: (parts) => joinPath(parts),
  }),
  systemRoot: define({
    description: 'The root folder of the system being configured.',
    takes: [],
    returns: ['string'],
    call: (_, { host }) => host.systemRoot(),
  }),
  tryWhich: define({
    description: 'The full path of a command, or null.',
    takes: [TEXT],
    returns: ['string', 'null'],
    call: ([command], { host }) => host.which(command) ?? null,
  }),
  stdout: define({
    description: "What an import extension's command printed.",
    takes: [],
    returns: ['string'],
    call(_, { stdout }) {
      if (stdout === undefined) throw new Error('it can only be used in an import extension');
      return stdout;
    },
  }),
};
