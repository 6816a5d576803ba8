import { Output } from '@/components/ui/text';
import type { ResourceResult } from '@/lib/api/types';

/** Why an instance failed or was skipped, and what it had to say. */
export function ResourceRemarks({ resource }: { resource: ResourceResult }) {
  const { error, notes, status } = resource;
  return (
    <>
      {error && <Output failed={status === 'failed'}>{error}</Output>}
      {notes && notes.length > 0 && <Output>{notes.join('\n')}</Output>}
    </>
  );
}
