import { useMutation } from '@tanstack/react-query';
import { createContext, use, type ReactNode } from 'react';
import { client } from '@/components/api/client';
import { INLINE_ERROR } from '@/components/api/query-client';
import type { Scope } from '@/components/runs/use-check';
import type { RunSummary } from '@/lib/api/types';
import { FixDialog } from './fix-dialog';

/** What to preview, or a preview that has been made already. */
export type FixRequest = { title: string } & ({ scope: Scope } | { preview: RunSummary });

const FixContext = createContext<(request: FixRequest) => void>(() => {
  throw new Error('Fixes need a FixProvider.');
});

/** Opens the dialog that previews a fix, asks, and applies it. */
export const useFix = () => use(FixContext);

const startPreview = async (request: FixRequest) =>
  'preview' in request ? request.preview : client.runs.start({ ...request.scope, kind: 'preview' });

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
          onClose={preview.reset}
        />
      )}
    </FixContext>
  );
}
