import { useMutation } from '@tanstack/react-query';
import { createContext, use, type ReactNode } from 'react';
import { client } from '@/components/api/client';
import { INLINE_ERROR } from '@/components/api/query-client';
import { FixDialog } from './fix-dialog';
import type { FixRequest } from './request';

const FixContext = createContext<(request: FixRequest) => void>(() => {
  throw new Error('Fixes need a FixProvider.');
});

/** Opens the dialog that previews a fix or an undo, asks, and applies it. */
export const useFix = () => use(FixContext);

async function startPreview(request: FixRequest) {
  if ('preview' in request) return request.preview;
  if ('undo' in request) return client.runs.undo({ ...request.undo, preview: true });
  return client.runs.start({ ...request.scope, kind: 'preview' });
}

/** The dialog lives above the pages, because the row that opened it goes away once it is fixed. */
export function FixProvider({ children }: { children: ReactNode }) {
  const preview = useMutation({ mutationFn: startPreview, ...INLINE_ERROR });
  const request = preview.variables;
  return (
    <FixContext value={preview.mutate}>
      {children}
      {request && (
        <FixDialog
          key={preview.submittedAt}
          title={request.title}
          started={preview.data}
          error={preview.error}
          onRequest={preview.mutate}
          onClose={preview.reset}
        />
      )}
    </FixContext>
  );
}
