import { limitVariable, readLimits } from '@/lib/engine/protocol/limits';

import { FileError } from './errors';
import { TimeAllowance } from './time-allowance';

const STEPS = 5_000_000;
const CHARACTERS_PER_STEP = 32;
/** Starting the timer that can interrupt a pattern costs about as much as this many steps. */
const PATTERN_STEPS = 100;

/** What one import may use, so that no file can hang or exhaust the process that reads it. */
export class Budget {
  readonly limits = readLimits();
  private steps = STEPS;
  private readonly patternTime = new TimeAllowance(
    3,
    'A regular expression takes too long to match. Simplify it.',
  );
  private readonly totalTime = new TimeAllowance(
    60,
    'The import takes more than a minute. Import fewer files or nodes at a time.',
  );

  spend(steps = 1): void {
    this.steps -= steps;
    if (this.steps >= 0) return;
    throw new FileError(
      `Evaluation stopped at the limit of ${STEPS.toLocaleString('en')} steps. ` +
        'Look for a loop that never ends, or import fewer nodes at a time.',
    );
  }

  /** What was read before the steps ran out can still be written. */
  renew(): void {
    this.steps = STEPS;
  }

  /** Call it before building a text of this length. */
  spendText(length: number): void {
    const { documentBytes } = this.limits;
    if (length > documentBytes) {
      throw new FileError(
        `A value grows past the limit of ${documentBytes} bytes (${limitVariable('documentBytes')}).`,
      );
    }
    this.spend(Math.ceil(length / CHARACTERS_PER_STEP));
  }

  join(parts: string[], separator = ''): string {
    this.spend(parts.length);
    this.spendText(parts.reduce((sum, part) => sum + part.length + separator.length, 0));
    return parts.join(separator);
  }

  checkDepth(depth: number, line?: number): void {
    const { nestingDepth } = this.limits;
    if (depth <= nestingDepth) return;
    throw new FileError(
      `Nesting goes past the limit of ${nestingDepth} levels (${limitVariable('nestingDepth')}). ` +
        'Look for something that contains or calls itself.',
      line,
    );
  }

  checkInstances(count: number): void {
    const { instances } = this.limits;
    if (count <= instances) return;
    throw new FileError(
      `One node has more than ${instances} instances (${limitVariable('instances')}).`,
    );
  }

  /** Runs our own code that applies a file's regular expression, which may backtrack for ever. */
  matching<Result>(work: () => Result): Result {
    this.spend(PATTERN_STEPS);
    return this.patternTime.allow(work);
  }

  /** The last resort, for whatever is slow in a way that steps do not count. */
  timed(work: () => void): void {
    this.totalTime.allow(work);
  }
}
