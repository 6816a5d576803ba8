import { ArrowRight } from 'lucide-react';
import { useMemo } from 'react';
import type { Sides } from './comparison';
import { SIDES, type Side, type SideLabels } from './frame';
import { gistOf, type Gist } from './gist';
import { Value } from './value';

const LONGEST_CHIP = 200;

function Chip(props: { gist: Gist; side: Side; label: string; property?: string | null }) {
  const { gist, side, label, property } = props;
  const value = gist[side];
  return (
    <span
      data-tone={value === undefined ? 'neutral' : SIDES[side].tone}
      title={label}
      className="relative max-w-fit min-w-0 flex-1 truncate rounded bg-tone-soft px-1.5 py-px font-mono text-xs text-tone"
    >
      <span className="sr-only">{label}: </span>
      {value === undefined ? (
        <span className="font-sans italic">{gist.lacking}</span>
      ) : (
        <Value
          value={typeof value === 'string' ? value.slice(0, LONGEST_CHIP) : value}
          other={side === 'before' ? gist.after : gist.before}
          property={property}
        />
      )}
    </span>
  );
}

/** Two values on one line, as in `yes → no`. For text and objects, the first difference. */
export function InlineChange({ before, after, property, labels }: Sides & { labels: SideLabels }) {
  const gist = useMemo(() => gistOf({ before, after }), [before, after]);
  return (
    <span className="flex min-w-0 flex-1 items-center gap-1.5">
      {gist.key && (
        <span className="max-w-1/3 truncate font-mono text-xs text-muted">{gist.key}</span>
      )}
      <Chip gist={gist} side="before" label={labels[0]} property={property} />
      <ArrowRight className="size-3 text-muted" />
      <Chip gist={gist} side="after" label={labels[1]} property={property} />
      {gist.more && <span className="shrink-0 text-xs text-muted">{gist.more}</span>}
    </span>
  );
}
