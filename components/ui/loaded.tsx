import type { UseQueryResult } from '@tanstack/react-query';
import { CloudOff, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { errorMessage, hasStatus, isRefusal } from '@/components/api/errors';
import { Button } from './button';
import { Empty } from './empty';

const SKELETON_WIDTHS = ['w-2/5', 'w-3/5', 'w-1/3', 'w-1/2'];

export function Skeleton() {
  return (
    <div role="status" aria-label="Loading" className="flex animate-pulse flex-col gap-5 p-4">
      {SKELETON_WIDTHS.map((width) => (
        <div key={width} className="flex gap-4">
          <div className="h-3.5 w-20 rounded bg-hover" />
          <div className={`h-3.5 rounded bg-hover ${width}`} />
        </div>
      ))}
    </div>
  );
}

function Failed({ error, onRetry }: { error: unknown; onRetry: () => void }) {
  const isMissing = hasStatus(error, 404);
  return (
    <div role="alert">
      <Empty
        icon={isMissing ? SearchX : CloudOff}
        tone={isMissing ? 'neutral' : 'bad'}
        title={isMissing ? 'Not found' : 'This could not be loaded'}
        action={!isRefusal(error) && <Button onClick={onRetry}>Try again</Button>}
      >
        {errorMessage(error)}
      </Empty>
    </div>
  );
}

interface LoadedProps<Data> {
  query: UseQueryResult<Data, unknown>;
  children: (data: Data) => ReactNode;
}

/** The loading and failed states of a query. Data stays on screen when a refresh fails. */
export function Loaded<Data>({ query, children }: LoadedProps<Data>) {
  if (query.data !== undefined) return children(query.data);
  if (query.isError) return <Failed error={query.error} onRetry={() => void query.refetch()} />;
  return <Skeleton />;
}
