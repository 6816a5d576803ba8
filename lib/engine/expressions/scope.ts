import type { UserFunctionDefinition } from '@/lib/engine/document/types';
import type { Limits } from '@/lib/engine/protocol/limits';
import type { Value } from '@/lib/engine/values/value';

/** Everything that an expression can learn from outside its document. */
export interface HostAccess {
  envvar(name: string): string | undefined;
  which(command: string): string | undefined;
  secret(name: string, vault: string | undefined): string;
  context(): Value;
  systemRoot(): string;
}

/** What earlier instances have done. Ids are those of `resourceId()`. */
export interface History {
  stateOf(id: string): Value;
  hasChanged(id: string): boolean;
  /** Entries such as `{ service: 'nginx' }`. */
  restarts(): Value[];
}

/** Absent parts are out of reach, as variables are from a user function. */
export interface Scope {
  limits: Limits;
  host: HostAccess;
  parameter?: (name: string) => Value;
  variable?: (name: string) => Value;
  history?: History;
  functions?: ReadonlyMap<string, UserFunctionDefinition>;
  loop?: { name: string; index: () => number };
  lambdaVariables?: ReadonlyMap<string, Value>;
  isParameterDefault?: boolean;
  /** What the command of an import extension printed. */
  stdout?: string;
}

/** Thrown while a document is only being validated, for a value that only a run can know. */
export class UnknownValue extends Error {}

/** Thrown for a value that must first be fetched. Evaluation is then tried again. */
export class PendingValue extends Error {
  constructor(readonly fetch: () => Promise<void>) {
    super('A value has yet to be fetched.');
  }
}

/** Neither is a fault in the document, so neither may be reported as one. */
export function isInterruption(error: unknown): boolean {
  return error instanceof UnknownValue || error instanceof PendingValue;
}

/** Lets evaluation stay synchronous although a few values take a command to get. */
export async function untilSettled<Result>(evaluate: () => Result): Promise<Result> {
  for (;;) {
    try {
      return evaluate();
    } catch (error) {
      if (!(error instanceof PendingValue)) throw error;
      await error.fetch();
    }
  }
}
