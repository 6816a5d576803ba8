import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from './button';
import { formatNumber } from './format';
import type { Selection } from './use-selection';

const BOX = 'block size-3.5 cursor-pointer accent-accent-solid';

export function SelectAll({ selection }: { selection: Selection }) {
  return (
    <input
      type="checkbox"
      aria-label="Select all on this page"
      className={BOX}
      checked={selection.isAll}
      onChange={selection.toggleAll}
      ref={(box) => {
        if (box) box.indeterminate = selection.keys.length > 0 && !selection.isAll;
      }}
    />
  );
}

export function SelectRow(props: { selection: Selection; id: string; label: string }) {
  return (
    <input
      type="checkbox"
      aria-label={`Select ${props.label}`}
      data-row-action="select"
      className={BOX}
      checked={props.selection.has(props.id)}
      onChange={() => props.selection.toggle(props.id)}
    />
  );
}

/** Floats over the list while anything is selected. */
export function SelectionBar(props: { selection: Selection; children: ReactNode }) {
  const { keys, clear } = props.selection;
  if (keys.length === 0) return null;
  return (
    <div
      role="group"
      aria-label="Selection"
      className="sticky bottom-4 z-10 mx-auto flex animate-appear flex-wrap items-center gap-2 rounded-xl border bg-raised py-2 pr-2 pl-4 shadow-float"
    >
      <span className="mr-2 font-medium tabular-nums">{formatNumber(keys.length)} selected</span>
      {props.children}
      <Button variant="ghost" icon={X} aria-label="Clear selection" onClick={clear} />
    </div>
  );
}
