import type { Scope } from '@/components/runs/use-check';
import type { RunSummary } from '@/lib/api/types';

/** What to preview, or a preview that has been made already. */
export type FixRequest = { title: string } & (
  { scope: Scope } | { undo: { id: string; overwrite: boolean } } | { preview: RunSummary }
);

export const undoRequest = (id: string, overwrite = false): FixRequest => ({
  title: `Undo run #${id}`,
  undo: { id, overwrite },
});

export const canUndo = ({ kind, changes }: RunSummary) => kind === 'apply' && changes > 0;
