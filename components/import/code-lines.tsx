import clsx from 'clsx';
import { ArrowLeftRight, ChevronsDown } from 'lucide-react';
import { Fragment, useEffect, useRef, useState } from 'react';
import { RevealButton } from '@/components/ui/show-more';
import { ProblemIcon, toneOf, type Problem } from './problems';

/** A longer text shows this much, and beyond it only the lines near something to see. */
const LINES_AT_A_TIME = 1500;
const NEAR = 30;
const LONGEST_LINE = 2000;

interface CodeLinesProps {
  label: string;
  text: string;
  problems?: Problem[];
  /** A new object scrolls to its line again. */
  focus: { line: number } | undefined;
  /** The lines that have a counterpart on the other side. */
  linked: number[];
  linkLabel: string;
  onLink: (line: number) => void;
}

function Text({ text }: { text: string }) {
  const shown = text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)}…` : text;
  return <span className="min-w-0 flex-1 pr-3 whitespace-pre-wrap">{shown}</span>;
}

export function CodeLines({
  label,
  text,
  problems = [],
  focus,
  linked,
  linkLabel,
  onLink,
}: CodeLinesProps) {
  const frame = useRef<HTMLDivElement>(null);
  const [limit, setLimit] = useState(LINES_AT_A_TIME);
  const lines = text.replace(/\n$/, '').split('\n');
  const links = new Set(linked);
  // The end of the file is the last line that there is.
  const problemsOn = new Map<number, Problem[]>();
  for (const problem of problems) {
    const line = Math.min(problem.line, lines.length);
    problemsOn.set(line, [...(problemsOn.get(line) ?? []), problem]);
  }
  const isShown = (line: number) =>
    line <= limit ||
    problemsOn.has(line) ||
    (focus !== undefined && Math.abs(focus.line - line) <= NEAR);

  useEffect(() => {
    const row = frame.current?.querySelector<HTMLElement>('[aria-current]');
    if (row) frame.current?.scrollTo({ top: row.offsetTop - frame.current.clientHeight / 4 });
  }, [focus]);

  function row(content: string, line: number) {
    const own = problemsOn.get(line) ?? [];
    const worst = own.find(({ severity }) => severity === 'error') ?? own[0];
    return (
      <Fragment key={line}>
        <div
          aria-current={focus?.line === line || undefined}
          data-tone={worst && toneOf(worst)}
          className={clsx(
            'flex leading-5',
            worst ? 'bg-tone-soft' : 'aria-[current]:bg-accent-soft',
          )}
        >
          <span className="w-11 shrink-0 text-right text-muted select-none">{line}</span>
          <span className="flex w-7 shrink-0 justify-center">
            {links.has(line) && (
              <button
                type="button"
                title={linkLabel}
                aria-label={`${linkLabel} of line ${line}`}
                onClick={() => onLink(line)}
                className="flex h-5 w-6 items-center justify-center rounded text-accent hover:bg-hover"
              >
                <ArrowLeftRight className="size-3" />
              </button>
            )}
          </span>
          <Text text={content} />
        </div>
        {own.map((problem, index) => (
          <p
            key={index}
            data-tone={toneOf(problem)}
            className="flex gap-2 border-l-2 border-tone-solid bg-tone-soft py-1.5 pr-3 pl-12 font-sans"
          >
            <ProblemIcon problem={problem} />
            <span className="min-w-0">{problem.message}</span>
          </p>
        ))}
      </Fragment>
    );
  }

  return (
    <div
      ref={frame}
      role="group"
      aria-label={label}
      tabIndex={0}
      className="relative h-112 overflow-y-auto py-2 font-mono text-xs -outline-offset-2"
    >
      {lines.map((content, index) => {
        if (isShown(index + 1)) return row(content, index + 1);
        if (!isShown(index)) return null;
        return (
          <RevealButton
            key={index + 1}
            icon={ChevronsDown}
            onClick={() => setLimit(index + LINES_AT_A_TIME)}
          >
            Show more lines
          </RevealButton>
        );
      })}
    </div>
  );
}
