export interface Problem {
  severity: 'error' | 'warning';
  message: string;
  /** Both count from 1. */
  line: number;
  column: number;
  /** The name of the instance that it concerns. */
  instance?: string;
  /** A dotted path within that instance's properties. */
  property?: string;
}

const MOST_PROBLEMS = 200;

/** In the order of the text, and once each although a loop may have met one many times. */
export function tidyProblems(problems: Problem[]): Problem[] {
  const distinct = new Map<string, Problem>();
  for (const problem of problems) {
    const key = `${problem.line}:${problem.column}:${problem.message}`;
    if (!distinct.has(key)) distinct.set(key, problem);
  }
  // If some must go, the warnings go first.
  const isWarning = ({ severity }: Problem) => Number(severity === 'warning');
  return [...distinct.values()]
    .sort((left, right) => isWarning(left) - isWarning(right))
    .slice(0, MOST_PROBLEMS)
    .sort((left, right) => left.line - right.line || left.column - right.column);
}
