import type { Location } from './result';

/** The file cannot be read any further: bad syntax, or a limit. */
export class FileError extends Error {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

/** One value cannot be worked out. The rest of the file still can. */
export class CannotEvaluate extends Error {
  constructor(
    message: string,
    public at?: Location,
  ) {
    super(message);
  }
}

/** Runs `work`, and hands a value that cannot be worked out to `recover`. */
export function attempt<Result>(
  work: () => Result,
  recover: (failure: CannotEvaluate) => Result,
): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof CannotEvaluate) return recover(error);
    throw error;
  }
}
