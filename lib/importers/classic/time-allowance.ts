import { createContext, Script } from 'node:vm';
import { FileError } from './errors';

// `node:vm` serves only as the one way to interrupt synchronous code. No imported text is run in it.
const caller = new Script('work()');

/** One serves every allowance, since making it takes longer than most imports. */
let context: { work?: () => unknown } | undefined;

/** A total of time, shared by any number of calls, after which each is cut short. */
export class TimeAllowance {
  private millisecondsLeft: number;

  constructor(
    seconds: number,
    private readonly message: string,
  ) {
    this.millisecondsLeft = seconds * 1000;
  }

  allow<Result>(work: () => Result): Result {
    if (this.millisecondsLeft <= 0) throw new FileError(this.message);
    context ??= createContext({});
    context.work = () => {
      const started = performance.now();
      const result = work();
      this.millisecondsLeft -= performance.now() - started;
      return result;
    };
    try {
      return caller.runInContext(context, { timeout: Math.ceil(this.millisecondsLeft) }) as Result;
    } catch (error) {
      // It is made in the other context, so it is not an instance of our `Error`.
      if ((error as { code?: string }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      this.millisecondsLeft = 0;
      throw new FileError(this.message);
    } finally {
      context.work = undefined;
    }
  }
}
