import { CircleX, TriangleAlert } from 'lucide-react';
import { Card } from '@/components/ui/card';
import { countOf } from '@/components/ui/format';
import { useShowMore } from '@/components/ui/show-more';
import type { ClassicImportResult } from '@/lib/api/types';

export type Problem = ClassicImportResult['problems'][number];
export type Place = Pick<Problem, 'file' | 'line'>;

export const toneOf = ({ severity }: Problem) => (severity === 'error' ? 'bad' : 'warning');
export const errorsOf = (problems: Problem[]) =>
  problems.filter(({ severity }) => severity === 'error');

export function ProblemIcon({ problem }: { problem: Problem }) {
  const Icon = problem.severity === 'error' ? CircleX : TriangleAlert;
  return (
    <Icon
      role="img"
      aria-hidden={false}
      aria-label={problem.severity}
      className="mt-0.5 shrink-0 text-tone"
    />
  );
}

/** Errors first. Each leads to its line. */
export function ProblemList({
  problems,
  onOpen,
}: {
  problems: Problem[];
  onOpen: (place: Place) => void;
}) {
  const errors = errorsOf(problems);
  const warnings = problems.filter(({ severity }) => severity !== 'error');
  const { shown, more } = useShowMore([...errors, ...warnings], 5, 50);
  if (problems.length === 0) return null;
  return (
    <Card
      title="Problems"
      note={`${countOf(errors.length, 'error')}, ${countOf(warnings.length, 'warning')}`}
    >
      <ul className="divide-y">
        {shown.map((problem, index) => (
          <li key={index} data-tone={toneOf(problem)}>
            <button
              type="button"
              onClick={() => onOpen({ file: problem.file, line: problem.line })}
              className="flex w-full gap-2 px-4 py-2 text-left -outline-offset-2 hover:bg-hover"
            >
              <ProblemIcon problem={problem} />
              <span className="min-w-0">
                <span className="mr-2 font-mono text-xs text-muted">
                  {problem.file}:{problem.line}
                </span>{' '}
                {problem.message}
              </span>
            </button>
          </li>
        ))}
      </ul>
      {more}
    </Card>
  );
}
