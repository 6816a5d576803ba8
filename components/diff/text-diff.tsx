import { Columns2, Rows3, UnfoldVertical } from 'lucide-react';
import { useMemo, useState, type CSSProperties } from 'react';
import { Segments } from '@/components/ui/filters';
import { countOf } from '@/components/ui/format';
import { RevealButton, useShowMore } from '@/components/ui/show-more';
import { useIsPhone } from '@/components/ui/use-is-phone';
import { usePreference } from '@/components/ui/use-stored';
import { DiffRow } from './diff-rows';
import { Frame, SideLabel, type SideLabels } from './frame';
import { diffLines, foldUnchanged } from './lines';

const LAYOUTS = [
  { value: 'split', label: 'Side by side', icon: Columns2 },
  { value: 'inline', label: 'Inline', icon: Rows3 },
] as const;
type Layout = (typeof LAYOUTS)[number]['value'];

const FIRST_ROWS = 200;
const FURTHER_ROWS = 1000;

export function TextDiff(props: { before: string; after: string; labels: SideLabels }) {
  const { before, after, labels } = props;
  const [preferred, setPreferred] = usePreference<Layout>('diff-layout');
  const isPhone = useIsPhone();
  const layout = isPhone ? 'inline' : (preferred ?? 'split');
  const isSplit = layout === 'split';

  const [opened, setOpened] = useState<number[]>([]);
  const pairs = useMemo(() => diffLines(before, after), [before, after]);
  const rows = useMemo(() => foldUnchanged(pairs, opened), [pairs, opened]);
  const { shown, more } = useShowMore(rows, FIRST_ROWS, FURTHER_ROWS);
  const gutter = { '--gutter': `${Math.max(String(pairs.length).length, 2) + 1.5}ch` };

  const differing = useMemo(() => pairs.filter((pair) => !pair.same).length, [pairs]);
  const header = (
    <>
      <div className="min-w-0 pl-3">
        <SideLabel side="before">{labels[0]}</SideLabel>
      </div>
      <div className="flex min-w-0 flex-1 items-center justify-between gap-2 py-0.5 pr-0.5 pl-3">
        <SideLabel side="after">{labels[1]}</SideLabel>
        <span className="ml-auto pr-1.5 whitespace-nowrap text-muted">
          {countOf(differing, 'line differs', 'lines differ')}
        </span>
        {!isPhone && (
          <Segments
            iconsOnly
            label="Diff layout"
            options={LAYOUTS}
            value={layout}
            onChange={setPreferred}
          />
        )}
      </div>
    </>
  );

  return (
    <Frame labels={labels} header={header} className={isSplit ? 'grid grid-cols-2' : 'flex'}>
      <div className="font-mono leading-5" style={gutter as CSSProperties}>
        {shown.map((row) =>
          'hidden' in row ? (
            <RevealButton
              key={row.start}
              icon={UnfoldVertical}
              onClick={() => setOpened([...opened, row.start])}
            >
              {countOf(row.hidden, 'unchanged line')}
            </RevealButton>
          ) : (
            <DiffRow
              key={`${row.before?.number}:${row.after?.number}`}
              pair={row}
              isSplit={isSplit}
            />
          ),
        )}
        {more}
      </div>
    </Frame>
  );
}
