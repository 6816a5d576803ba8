import { FindingsError } from '@/lib/engine/document/findings';
import { messageOf } from '@/lib/engine/text/errors';
import { reveal } from '@/lib/engine/values/convert';
import { kindOf, mapMembers, type Path, type Value } from '@/lib/engine/values/value';
import { evaluateText } from './evaluate';
import { isInterruption, type Scope } from './scope';

/** Runs `work`, and turns what it throws into a finding at `path`. */
export function at<Result>(path: Path, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (isInterruption(error) || error instanceof FindingsError) throw error;
    throw FindingsError.at(path, messageOf(error));
  }
}

/** Evaluates a value that is an expression as a whole, and leaves any other alone. */
export function evaluateAt(value: Value, scope: Scope, path: Path): Value {
  return typeof value === 'string' ? at(path, () => evaluateText(value, scope)) : value;
}

export function isMet(condition: Value | undefined, scope: Scope, path: Path): boolean {
  return condition === undefined || reveal(evaluateAt(condition, scope, path)) === true;
}

export interface DataOptions {
  /** As in dsc, an array may hold no array, and an expression in one must give a string. */
  flatArrays?: boolean;
  /** Gives a stand-in for a value that could not be worked out, so that the rest still is. */
  recover?: (error: unknown, path: Path) => Value;
}

function checkArrayItem(written: Value, evaluated: Value, path: Path): void {
  if (Array.isArray(written)) {
    throw FindingsError.at(
      path,
      'An array cannot hold an array here. Build it with createArray().',
    );
  }
  if (typeof written === 'string' && kindOf(evaluated) !== 'string') {
    const message = 'An expression in an array must give a string. Build it with createArray().';
    throw FindingsError.at(path, message);
  }
}

/** Evaluates every string in a value, however deep. */
export function evaluateData(data: Value, scope: Scope, path: Path, options: DataOptions): Value {
  return mapMembers(data, (member, key) => {
    const isPlain = typeof member === 'string' ? member[0] !== '[' : typeof member !== 'object';
    if (isPlain) return member;
    const place = [...path, key];
    try {
      const evaluated =
        typeof member === 'string'
          ? evaluateAt(member, scope, place)
          : evaluateData(member, scope, place, options);
      if (options.flatArrays && Array.isArray(data)) checkArrayItem(member, evaluated, place);
      return evaluated;
    } catch (error) {
      if (!options.recover) throw error;
      return options.recover(error, place);
    }
  });
}
