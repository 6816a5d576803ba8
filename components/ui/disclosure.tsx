import clsx from 'clsx';
import { ChevronRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { clickableRow, ROW_HOVER } from './row';

export function Expander(props: { label: string; isOpen: boolean; onToggle: () => void }) {
  return (
    <button
      type="button"
      data-row-action="open"
      aria-expanded={props.isOpen}
      aria-label={`Details of ${props.label}`}
      onClick={props.onToggle}
      className="-mx-1.5 grid size-6 shrink-0 place-items-center rounded text-muted hover:text-ink"
    >
      <ChevronRight className={clsx('transition-transform', props.isOpen && 'rotate-90')} />
    </button>
  );
}

interface DisclosureProps {
  /** Names the row for screen readers. */
  label: string;
  summary: ReactNode;
  /** Holds until the person opens or closes the row. */
  startOpen?: boolean;
  /** Rendered only while open. With none, the row does not open. */
  children?: ReactNode;
}

/** A list item that opens to its details. Put it in a `<ul className="divide-y">`. */
export function Disclosure({ label, summary, startOpen = false, children }: DisclosureProps) {
  const [choice, setChoice] = useState<boolean>();
  const isOpen = choice ?? startOpen;
  return (
    <li>
      <div
        {...clickableRow}
        className={clsx('flex min-h-10 items-center gap-3 px-4 py-1.5', children && ROW_HOVER)}
      >
        {children ? (
          <Expander label={label} isOpen={isOpen} onToggle={() => setChoice(!isOpen)} />
        ) : (
          <span className="w-3 shrink-0" />
        )}
        <div className="flex min-w-0 flex-1 flex-wrap items-center gap-x-3 gap-y-1">{summary}</div>
      </div>
      {isOpen && children && (
        <div className="flex flex-col gap-3 px-3 pt-1 pb-4 sm:pr-4 sm:pl-10">{children}</div>
      )}
    </li>
  );
}
