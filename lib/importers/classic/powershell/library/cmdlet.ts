import type { Context, Output } from '@/lib/importers/classic/powershell/runtime/context';
import {
  itemsOf,
  joinValues,
  toPlainText,
} from '@/lib/importers/classic/powershell/runtime/convert';
import type { Table } from '@/lib/importers/classic/values/table';
import type { Value } from '@/lib/importers/classic/values/value';

export interface Invocation {
  /** The value of a parameter, or null. */
  get(name: string): Value;
  bound: Table;
  rest: Value[];
  input: Value[] | undefined;
  context: Context;
  output: Output;
}

/** The part of a cmdlet that only computes, written anew. Nothing of PowerShell's is ever run. */
export interface Cmdlet {
  /** Its name, then its aliases. */
  names: string[];
  /** As `slotsOf` reads it. */
  signature: string;
  run(invocation: Invocation): Value[];
}

/** What comes down the pipeline, or else the parameter that takes its place. */
export const subjects = ({ input, get }: Invocation, name: string) => input ?? itemsOf(get(name));

export function wholeText(invocation: Invocation, name: string): string {
  const { session } = invocation.context;
  return toPlainText(joinValues(subjects(invocation, name), '\n', session), session);
}
