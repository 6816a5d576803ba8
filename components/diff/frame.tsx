import clsx from 'clsx';
import type { ReactNode } from 'react';

/** What the left and right sides are called, such as `['Actual', 'Expected']`. */
export type SideLabels = readonly [before: string, after: string];

export const SIDES = {
  before: { tone: 'before', sign: '−' },
  after: { tone: 'after', sign: '+' },
} as const;

export type Side = keyof typeof SIDES;

export function SideLabel({ side, children }: { side: Side; children: ReactNode }) {
  return (
    <span data-tone={SIDES[side].tone} className="flex min-w-0 items-center gap-1.5 font-medium">
      <span aria-hidden className="font-mono text-tone">
        {SIDES[side].sign}
      </span>
      <span className="truncate">{children}</span>
    </span>
  );
}

interface FrameProps {
  labels: SideLabels;
  header: ReactNode;
  className?: string;
  children: ReactNode;
}

export function Frame({ labels, header, className, children }: FrameProps) {
  return (
    <div
      role="group"
      aria-label={`${labels[0]} compared with ${labels[1]}`}
      className="overflow-clip rounded-md border bg-surface text-xs"
    >
      <div className={clsx('min-h-8 items-center border-b bg-sunken', className)}>{header}</div>
      {children}
    </div>
  );
}
