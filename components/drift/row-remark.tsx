import { BellOff, Pause } from 'lucide-react';
import { RelativeTime } from '@/components/ui/time';
import type { DriftRow } from '@/lib/api/types';

/** Why this drift is being left alone, if it is. */
export function RowRemark({ row: { waiver, paused } }: { row: DriftRow }) {
  if (!waiver && !paused) return null;
  const Icon = waiver ? BellOff : Pause;
  return (
    <p className="flex w-full gap-1.5 text-xs text-muted">
      <Icon className="mt-0.75 size-3" />
      {waiver ? (
        <span className="line-clamp-4">
          Waived by {waiver.actor}, ends <RelativeTime at={waiver.expiresAt} />:{' '}
          <span className="text-ink">{waiver.reason}</span>
        </span>
      ) : (
        <span>Auto-correct is paused. {paused}</span>
      )}
    </p>
  );
}
