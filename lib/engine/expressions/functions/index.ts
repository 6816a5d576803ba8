import { ARRAY_FUNCTIONS, LAMBDA_FUNCTIONS } from './array';
import { CIDR_FUNCTIONS } from './cidr';
import { DATE_FUNCTIONS } from './date';
import type { FunctionDefinition } from './define';
import { DEPLOYMENT_FUNCTIONS, RESOURCE_FUNCTIONS, SYSTEM_FUNCTIONS } from './deployment';
import { COMPARISON_FUNCTIONS, LOGICAL_FUNCTIONS } from './logical';
import { NUMERIC_FUNCTIONS } from './numeric';
import { OBJECT_FUNCTIONS } from './object';
import { STRING_FUNCTIONS } from './string';

export const FUNCTIONS_BY_CATEGORY: Record<string, Record<string, FunctionDefinition>> = {
  array: ARRAY_FUNCTIONS,
  cidr: CIDR_FUNCTIONS,
  comparison: COMPARISON_FUNCTIONS,
  date: DATE_FUNCTIONS,
  deployment: DEPLOYMENT_FUNCTIONS,
  lambda: LAMBDA_FUNCTIONS,
  logical: LOGICAL_FUNCTIONS,
  numeric: NUMERIC_FUNCTIONS,
  object: OBJECT_FUNCTIONS,
  resource: RESOURCE_FUNCTIONS,
  string: STRING_FUNCTIONS,
  system: SYSTEM_FUNCTIONS,
};

export const FUNCTIONS: ReadonlyMap<string, FunctionDefinition> = new Map(
  Object.values(FUNCTIONS_BY_CATEGORY).flatMap((functions) => Object.entries(functions)),
);

/** The fewest and the most arguments that a function takes. */
export function arityOf({ takes, rest }: FunctionDefinition): [number, number] {
  return [takes.filter(({ optional }) => !optional).length, rest ? Infinity : takes.length];
}
