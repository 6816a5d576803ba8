import { Notice } from '@/components/ui/notice';
import type { AssignmentView } from '@/lib/api/types';

export const enforcedTargets = (assignments: AssignmentView[]) =>
  assignments
    .filter(({ mode, hosts }) => mode !== 'monitor' && hosts > 0)
    .map(({ target }) => target);

/** Warns before a save that nobody will be asked about again. */
export function EnforcedNotice({ assignments }: { assignments: AssignmentView[] }) {
  const targets = enforcedTargets(assignments);
  if (targets.length === 0) return null;
  return (
    <Notice tone="warning" title="Saving will change hosts">
      It is applied without asking to {targets.join(' and ')}.
    </Notice>
  );
}
