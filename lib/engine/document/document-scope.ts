import { evaluateAt } from '@/lib/engine/expressions/evaluate-data';
import { type Scope, UnknownValue } from '@/lib/engine/expressions/scope';
import { didYouMean } from '@/lib/engine/text/suggest';
import { entriesOf, type Value } from '@/lib/engine/values/value';
import { type Finding, FindingsError } from './findings';
import { type GivenParameters, resolveParameter } from './parameters';
import type { ConfigurationDocument, UserFunctionDefinition } from './types';

export type Document = ConfigurationDocument<Value>;

/** Stands for a value that only a run can know, or whose fault has been reported already. */
const UNKNOWN = Symbol('unknown');

/** Gives undefined, and records any findings, where `work` cannot finish. */
export function attempt<Result>(findings: Finding[], work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof FindingsError) findings.push(...error.findings);
    else if (!(error instanceof UnknownValue)) throw error;
    return undefined;
  }
}

function userFunctions({ functions = [] }: Document, findings: Finding[]) {
  const byName = new Map<string, UserFunctionDefinition>();
  functions.forEach(({ namespace, members }, index) => {
    for (const [member, definition] of Object.entries(members)) {
      const name = `${namespace}.${member}`;
      const path = ['functions', index, 'members', member];
      if (byName.has(name)) findings.push({ path, message: `${name}() is defined twice.` });
      byName.set(name, definition);
    }
  });
  return byName;
}

export interface ScopeOptions extends Pick<Scope, 'host' | 'limits'> {
  parameters: GivenParameters;
  /** When validating, a parameter without a value is unknown and not an error. */
  allowUnset?: boolean;
  /** Sees each parameter's value before any expression can read it. */
  onParameter?(value: Value): void;
}

/** Works out a document's parameters and variables. What is wrong is added to `findings`. */
export function createScope(document: Document, options: ScopeOptions, findings: Finding[]): Scope {
  const { host, limits, parameters: given } = options;
  const declared = Object.keys(document.parameters ?? {});
  const parameters = new Map<string, Value | typeof UNKNOWN | undefined>();
  const variables = new Map<string, Value | typeof UNKNOWN>();

  for (const name of given.isHostData ? [] : Object.keys(given.values)) {
    if (declared.includes(name)) continue;
    const message = `The document has no parameter "${name}".${didYouMean(name, declared)}`;
    findings.push({ path: ['parameters'], message });
  }
  for (const [name, definition] of Object.entries(document.parameters ?? {})) {
    parameters.set(name, UNKNOWN);
    attempt(findings, () => {
      const value = resolveParameter(name, definition, given, { host, limits });
      parameters.set(name, value);
      if (value !== undefined) options.onParameter?.(value);
    });
  }

  const scope: Scope = {
    host,
    limits,
    functions: userFunctions(document, findings),
    parameter(name) {
      if (!parameters.has(name)) {
        throw new Error(`the document has no parameter "${name}".${didYouMean(name, declared)}`);
      }
      const value = parameters.get(name);
      if (value === UNKNOWN || (value === undefined && options.allowUnset))
        throw new UnknownValue();
      if (value === undefined) throw new Error(`"${name}" was given no value and has no default`);
      return value;
    },
    variable(name) {
      const value = variables.get(name);
      if (value === UNKNOWN) throw new UnknownValue();
      if (value !== undefined) return value;
      const names = Object.keys(document.variables ?? {});
      if (names.includes(name)) throw new Error(`"${name}" must be defined before it is used`);
      throw new Error(`the document has no variable "${name}".${didYouMean(name, names)}`);
    },
  };
  for (const [name, written] of entriesOf(document.variables ?? {})) {
    const value = attempt(findings, () => evaluateAt(written, scope, ['variables', name]));
    variables.set(name, value === undefined ? UNKNOWN : value);
  }
  return scope;
}
