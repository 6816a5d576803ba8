import { StatusLabel } from '@/components/ui/status';
import type { ResourceResult } from '@/lib/api/types';
import { ResourceName } from './resource-name';

type Summarised = Pick<
  ResourceResult,
  'status' | 'name' | 'type' | 'parents' | 'identity' | 'error'
>;

/** The start of a resource's row: its status, its name, and which file or service it is. */
export function ResourceSummary({ resource }: { resource: Summarised }) {
  return (
    <>
      <span className="w-24">
        <StatusLabel status={resource.status} />
      </span>
      <ResourceName {...resource} className="flex-1 basis-24 md:max-w-80" />
      <span className="min-w-0 flex-1 truncate font-mono text-xs text-muted max-md:hidden">
        {resource.identity ?? resource.error}
      </span>
    </>
  );
}
