import { ArrowRight } from 'lucide-react';
import { useMemo } from 'react';
import type { Sides } from './comparison';
import { SIDES, type Side, type SideLabels } from './frame';
import { gistOf, sharedStart, type Gist } from './gist';
import { Value } from './value';
import { VisibleText } from './visible-text';

const LONGEST_CHIP = 200;

/** What both sides start with gives way first, so the difference stays in view in a narrow row. */
function ChipText(props: { gist: Gist; start: string; side: Side; property?: string | null }) {
  const { gist, start, side, property } = props;
  const value = gist[side];
  if (value === undefined) return <span className="font-sans italic">{gist.lacking}</span>;
  if (!start || typeof value !== 'string') {
    const other = side === 'before' ? gist.after : gist.before;
    const shown = typeof value === 'string' ? value.slice(0, LONGEST_CHIP) : value;
    return (
      <span className="overflow-hidden text-ellipsis">
        <Value value={shown} other={other} property={property} />
      </span>
    );
  }
  return (
    <>
      <span className="min-w-[2ch] shrink-[1000000] overflow-hidden text-ellipsis">
        <VisibleText text={start.slice(0, LONGEST_CHIP)} />
      </span>
      <span className="overflow-hidden font-semibold text-ellipsis">
        <VisibleText text={value.slice(start.length, start.length + LONGEST_CHIP)} drawBlanks />
      </span>
    </>
  );
}

/** Two values on one line, as in `yes → no`. For text and objects, the first difference. */
export function InlineChange({ before, after, property, labels }: Sides & { labels: SideLabels }) {
  const gist = useMemo(() => gistOf({ before, after }), [before, after]);
  const start = useMemo(() => sharedStart(gist), [gist]);
  const chip = (side: Side, label: string) => (
    <span
      data-tone={gist[side] === undefined ? 'neutral' : SIDES[side].tone}
      title={label}
      className="relative flex max-w-fit min-w-0 flex-1 overflow-hidden rounded bg-tone-soft px-1.5 py-px font-mono text-xs whitespace-pre text-tone"
    >
      <span className="sr-only">{label}: </span>
      <ChipText gist={gist} start={start} side={side} property={property} />
    </span>
  );
  return (
    <span className="flex min-w-0 flex-1 items-center gap-1.5">
      {gist.key && (
        <span className="max-w-1/3 truncate font-mono text-xs text-muted">{gist.key}</span>
      )}
      {chip('before', labels[0])}
      <ArrowRight className="size-3 text-muted" />
      {chip('after', labels[1])}
      {gist.more && <span className="shrink-0 text-xs text-muted">{gist.more}</span>}
    </span>
  );
}
