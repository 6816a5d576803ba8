import { CircleX, TriangleAlert } from 'lucide-react';
import { useMemo } from 'react';
import { Card } from '@/components/ui/card';
import { countOf } from '@/components/ui/format';
import { useShowMore } from '@/components/ui/show-more';
import { Label } from '@/components/ui/status';
import type { ImportResult } from '@/lib/api/types';
import type { InventoryFile } from './inventory-files';

const LONGEST_EXCERPT = 300;

const LOOKS = {
  error: { label: 'Error', icon: CircleX, tone: 'bad' },
  warning: { label: 'Warning', icon: TriangleAlert, tone: 'warning' },
} as const;

export function ImportProblems(props: {
  problems: ImportResult['problems'];
  files: InventoryFile[];
}) {
  const { problems, files } = props;
  const errors = problems.filter(({ severity }) => severity === 'error');
  const warnings = problems.filter(({ severity }) => severity === 'warning');
  const { shown, more } = useShowMore([...errors, ...warnings], 10, 100);
  const lines = useMemo(
    () => new Map(files.map(({ path, text }) => [path, text.split(/\r\n?|\n/)])),
    [files],
  );
  if (problems.length === 0) return null;
  const note =
    errors.length > 0
      ? `Nothing is imported while there ${errors.length === 1 ? 'is' : 'are'} ${countOf(errors.length, 'error')}. Correct the file and drop it again.`
      : 'Warnings do not stop the import.';
  return (
    <Card title="Problems" note={note}>
      <ul className="divide-y">
        {shown.map(({ file, line, severity, message }, index) => {
          // A warning's line is not quoted, because it may be about the password that stands there.
          const excerpt = severity === 'error' && lines.get(file)?.[line - 1]?.trim();
          return (
            <li key={index} className="flex gap-x-3 gap-y-1 px-4 py-2.5 max-sm:flex-col">
              <span className="w-20 shrink-0">
                <Label look={LOOKS[severity]} />
              </span>
              <div className="flex min-w-0 flex-1 flex-col gap-1">
                <p>{message}</p>
                <p className="text-xs text-muted">
                  {file}, line {line}
                </p>
                {excerpt && (
                  <code className="rounded-md border bg-sunken px-2 py-1 text-xs whitespace-pre-wrap">
                    {excerpt.slice(0, LONGEST_EXCERPT)}
                  </code>
                )}
              </div>
            </li>
          );
        })}
      </ul>
      {more}
    </Card>
  );
}
