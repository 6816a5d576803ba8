import { problemsOf } from '@/lib/cli/api/explain';
import { nameOfFile } from '@/lib/cli/input/files';
import { renderProblem, type Problem } from '@/lib/cli/render/problems';
import { count } from '@/lib/cli/render/words';
import { printNote } from '@/lib/cli/terminal/output';

export function printProblems(file: string, problems: Problem[]): void {
  for (const problem of problems) printNote(renderProblem(nameOfFile(file), problem));
}

/** For a request that carries a file: a refusal is told at the lines of that file. */
export function locateRefusalIn(file: string) {
  return (cause: unknown): never => {
    const problems = problemsOf(cause);
    const errors = problems.filter(({ severity }) => severity === 'error').length;
    if (errors === 0) throw cause;
    printProblems(file, problems);
    const summary = `${nameOfFile(file)} has ${count(errors, 'error')}, so nothing was saved.`;
    throw new Error(summary, { cause });
  };
}
