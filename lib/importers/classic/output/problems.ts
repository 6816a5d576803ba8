import type { Problem } from '@/lib/importers/classic/result';
import type { Session } from '@/lib/importers/classic/session';

const MOST_PROBLEMS = 1000;

const placeOf = ({ file, line }: Problem) => `${line}:${file}`;

/** In the order of the files and their lines, with no password in any message. */
export function listProblems(session: Session): Problem[] {
  const all = session.problems();
  const errors = all.filter(({ severity }) => severity === 'error').slice(0, MOST_PROBLEMS);
  // What could not be evaluated is a warning until something needs it, and then an error.
  const isRaised = (warning: Problem) =>
    errors.some(
      (error) => placeOf(error) === placeOf(warning) && error.message.startsWith(warning.message),
    );
  const warnings = all.filter(({ severity }) => severity === 'warning').slice(0, MOST_PROBLEMS);
  const files = session.files.all.map(({ name }) => name);
  const listed = [...errors, ...warnings.filter((warning) => !isRaised(warning))]
    .sort(
      (left, right) =>
        files.indexOf(left.file) - files.indexOf(right.file) || left.line - right.line,
    )
    .map((problem) => ({ ...problem, message: session.secrets.redact(problem.message) }));
  const unlisted = all.length - errors.length - warnings.length;
  const last = listed.at(-1);
  if (!last || unlisted === 0) return listed;
  return [
    ...listed,
    { ...last, severity: 'warning', message: `${unlisted} more problems are not listed.` },
  ];
}
