import clsx from 'clsx';
import { ArrowRight } from 'lucide-react';
import { useMemo } from 'react';
import { useShowMore } from '@/components/ui/show-more';
import { REDACTED } from '@/lib/engine/json/content-summary';
import type { Json } from '@/lib/engine/json/values';
import { comparisonOf, type Sides } from './comparison';
import { Frame, SideLabel, SIDES, type Side, type SideLabels } from './frame';
import { diffStructure, type Entry } from './structure';
import { TextDiff } from './text-diff';
import { Value } from './value';
import { MarkedText, VisibleText } from './visible-text';
import { diffWords } from './words';

export const ACTUAL_AND_EXPECTED: SideLabels = ['Actual', 'Expected'];
export const BEFORE_AND_AFTER: SideLabels = ['Before', 'After'];

const isPlainText = (value?: Json): value is string =>
  typeof value === 'string' && value !== '' && value !== REDACTED;

function SideValue({
  before,
  after,
  side,
  property,
}: Omit<Entry, 'path'> & { side: Side; property?: string | null }) {
  if (isPlainText(before) && isPlainText(after)) {
    return <MarkedText pieces={diffWords(before, after)[side === 'before' ? 0 : 1]} />;
  }
  const [value, other] = side === 'before' ? [before, after] : [after, before];
  return <Value value={value} other={other} property={property} />;
}

function Cell({ entry, side, property }: { entry: Entry; side: Side; property?: string | null }) {
  if (entry[side] === undefined) return <div className="bg-sunken" />;
  return (
    <div data-tone={SIDES[side].tone} className="bg-tone-soft px-3 py-1.5 whitespace-pre-wrap">
      <SideValue {...entry} side={side} property={property} />
    </div>
  );
}

/** Two short values, whole and on one line where they fit. */
export function ValuePair({ labels, ...sides }: Sides & { labels: SideLabels }) {
  const chip = (side: Side, label: string) => (
    <span
      data-tone={SIDES[side].tone}
      title={label}
      className="relative rounded bg-tone-soft px-1.5 py-px whitespace-pre-wrap"
    >
      <span className="sr-only">{label}: </span>
      <SideValue {...sides} side={side} />
    </span>
  );
  return (
    <span className="flex flex-wrap items-center gap-1.5 font-mono text-xs">
      {chip('before', labels[0])}
      <ArrowRight className="size-3 text-muted" />
      {chip('after', labels[1])}
    </span>
  );
}

function EntryDiff(props: Sides & { labels: SideLabels; byKey: boolean }) {
  const { before, after, property, labels, byKey } = props;
  const entries = useMemo(
    () => (byKey ? diffStructure(before, after) : [{ path: '', before, after }]),
    [byKey, before, after],
  );
  const { shown, more } = useShowMore(entries, 100);
  const columns = byKey
    ? 'grid grid-cols-[minmax(0,1fr)_repeat(2,minmax(0,2fr))]'
    : 'grid grid-cols-2';
  const header = (
    <>
      {byKey && <span className="font-medium">{Array.isArray(before) ? 'Item' : 'Key'}</span>}
      <SideLabel side="before">{labels[0]}</SideLabel>
      <SideLabel side="after">{labels[1]}</SideLabel>
    </>
  );
  return (
    <Frame labels={labels} header={header} className={clsx(columns, '*:px-3')}>
      <div className="divide-y font-mono">
        {shown.map((entry, index) => (
          <div key={index} className={clsx(columns, 'divide-x')}>
            {byKey && (
              <div className="px-3 py-1.5 text-muted">
                <VisibleText text={entry.path} />
              </div>
            )}
            <Cell entry={entry} side="before" property={property} />
            <Cell entry={entry} side="after" property={property} />
          </div>
        ))}
        {more}
      </div>
    </Frame>
  );
}

/** Two values in full: text by line, objects by key, lists by item, the rest side by side. */
export function ValueDiff(props: Sides & { labels: SideLabels }) {
  const comparison = comparisonOf(props);
  if (comparison.as === 'text') {
    return <TextDiff before={comparison.before} after={comparison.after} labels={props.labels} />;
  }
  return <EntryDiff {...props} byKey={comparison.as === 'structure'} />;
}
